package dev.lamina.integrations.spring.slots;

import dev.lamina.integrations.spring.code.SetterCode;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;

/**
 * A value that is written by its setter. If the class file shows that the setter changes nothing
 * but some fields, putting those back undoes it exactly. Any other setter is called again, since
 * only it knows what else it has done. That undoes nothing if the setter builds on what the object
 * already has, so such a one is never called.
 */
public final class SetterSlot extends Slot {
  private final Method setter;
  private final @Nullable Method getter;
  private final @Nullable Field field;
  private final SetterCode code;

  /** Takes the field that holds the value, if one is known. All members must be accessible. */
  public SetterSlot(Object owner, Method setter, @Nullable Method getter, @Nullable Field field) {
    super(owner, field != null ? field : setter);
    this.setter = setter;
    this.getter = getter;
    this.field = field;
    this.code = SetterCode.of(setter);
  }

  /** Says whether there is a way to learn what it holds, or else to undo its setter. */
  public boolean canBeRead() {
    return field != null || getter != null || isUndoneByFields();
  }

  @Override
  public @Nullable String whyNotUndone() {
    boolean fillsItsValue =
        field != null
            && !code.writes().contains(field)
            && CollectionKinds.isCollection(ReflectionUtils.getField(field, owner));
    if (fillsItsValue || code.adds()) {
      return "its setter fills or adds to something that it has, which could not be undone";
    }
    return code.updates().stream()
        .filter(one -> !one.equals(field))
        .findFirst()
        .map(
            one ->
                "its setter builds on what " + one.getName() + " holds, which could not be undone")
        .orElse(null);
  }

  private boolean isUndoneByFields() {
    return code.isSelfContained()
        && !code.writes().isEmpty()
        && code.writes().stream().allMatch(Field::trySetAccessible);
  }

  @Override
  Held read() {
    Held held = peek();
    return field == null && getter != null
        ? held.with(ReflectionUtils.invokeMethod(getter, owner))
        : held;
  }

  @Override
  public Held peek() {
    Map<Field, @Nullable Object> deciding = new HashMap<>();
    Map<Field, @Nullable Object> others = new HashMap<>();
    boolean writesItsField = field != null && code.writes().contains(field);
    for (Field one : code.writes()) {
      if (one.trySetAccessible()) {
        boolean decides = isUndoneByFields() && (!writesItsField || one.equals(field));
        (decides ? deciding : others).put(one, ReflectionUtils.getField(one, owner));
      }
    }
    Object value = field == null ? valueOfAtomic() : ReflectionUtils.getField(field, owner);
    return new Held(value, deciding, others, Map.of());
  }

  private @Nullable Object valueOfAtomic() {
    Field holder = code.atomicField();
    Object atomic =
        holder != null && holder.trySetAccessible()
            ? ReflectionUtils.getField(holder, owner)
            : null;
    if (atomic instanceof AtomicInteger number) {
      return number.get();
    } else if (atomic instanceof AtomicLong number) {
      return number.get();
    } else if (atomic instanceof AtomicBoolean flag) {
      return flag.get();
    }
    return atomic instanceof AtomicReference<?> reference ? reference.get() : Held.UNKNOWN;
  }

  @Override
  public boolean maySkipEmptyValue() {
    return code.maySkip();
  }

  @Override
  Held write(Held now, @Nullable Object value) {
    callSetter(value);
    Held held = read();
    if (code.onlyAssigns() && field != null && held.fields().size() == 1) {
      // To read a plain value back could take a write of the app's, just afterwards, for this one.
      return new Held(value, Collections.singletonMap(field, value), Map.of(), Map.of());
    }
    Map<Field, Fingerprint> derived = new HashMap<>();
    held.allFields()
        .forEach(
            (one, made) -> {
              // An empty one has nothing of the value. It is a cache or the like, which the setter
              // resets.
              if (!one.equals(field)
                  && CollectionKinds.isCollection(made)
                  && !ObjectUtils.isEmpty(made)) {
                derived.put(one, new Fingerprint(made));
              }
            });
    return new Held(held.value(), held.fields(), held.others(), derived);
  }

  private void callSetter(@Nullable Object value) {
    ReflectionUtils.invokeMethod(setter, owner, new @Nullable Object[] {value});
    VarHandle.fullFence();
  }

  @Override
  void restore(Held now, Held written, Held earlier, Supplier<@Nullable Object> argument) {
    if (!earlier.fields().isEmpty()
        && now.others().keySet().stream().allMatch(one -> haveSame(one, now, written))) {
      earlier.allFields().forEach((one, value) -> FieldSlot.set(one, owner, value));
      return;
    }
    callSetter(code.argumentField() != null ? earlier.value() : argument.get());
    Held after = read();
    // The setter may write a field for some values only, and so not for this one.
    earlier
        .others()
        .forEach(
            (one, value) -> {
              if (haveSame(one, after, written) && haveSame(one, now, written)) {
                FieldSlot.set(one, owner, value);
              }
            });
    if (!after.isSameAs(earlier) && after.isSameAs(now)) {
      throw new ValueRefused("its setter has ignored the value that it had before");
    } else if (field != null && !Modifier.isFinal(field.getModifiers())) {
      // The setter may have kept a copy, and others may hold the object that was there before.
      FieldSlot.set(field, owner, earlier.value());
    }
  }

  /** Only plain values are compared, since the others may be objects that the app is using. */
  private static boolean haveSame(Field field, Held one, Held other) {
    Object value = one.others().get(field);
    Object otherValue = other.others().get(field);
    return value == otherValue
        || (value != null
            && BeanUtils.isSimpleValueType(value.getClass())
            && value.equals(otherValue));
  }

  @Override
  public boolean keepsValues() {
    return code.argumentField() != null;
  }

  @Override
  boolean onlyAssigns() {
    return code.onlyAssigns();
  }

  @Override
  public boolean tryOn(Object copy, @Nullable Object value) {
    boolean isKept =
        field != null
            && field.equals(code.argumentField())
            && !Modifier.isStatic(field.getModifiers());
    if (isKept) {
      ReflectionUtils.setField(Objects.requireNonNull(field), copy, value);
    }
    return isKept;
  }

  @Override
  public List<Field> fields() {
    return Stream.of(
            Stream.ofNullable(field), code.writes().stream(), Stream.ofNullable(code.atomicField()))
        .flatMap(some -> some)
        .distinct()
        .toList();
  }

  @Override
  public Method setter() {
    return setter;
  }
}
