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
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * A value that is written by its setter. If the class file shows that the setter changes nothing
 * but some fields, putting those back undoes it exactly. Any other setter is called again, since
 * only it knows what else it has done.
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

  private boolean isUndoneByFields() {
    return code.isSelfContained()
        && !code.writes().isEmpty()
        && code.writes().stream().allMatch(Field::trySetAccessible);
  }

  @Override
  Held read() {
    Held held = peek();
    return field == null && getter != null
        ? new Held(ReflectionUtils.invokeMethod(getter, owner), held.fields())
        : held;
  }

  @Override
  public Held peek() {
    Map<Field, @Nullable Object> written = new HashMap<>();
    if (isUndoneByFields()) {
      code.writes().forEach(one -> written.put(one, ReflectionUtils.getField(one, owner)));
    }
    return new Held(field == null ? Held.UNKNOWN : ReflectionUtils.getField(field, owner), written);
  }

  @Override
  Held write(Held now, @Nullable Object value) {
    callSetter(value);
    Held held = read();
    // To read a plain value back could take a write of the app's, just afterwards, for this one.
    return code.onlyAssigns() && field != null && held.fields().size() == 1
        ? new Held(value, Collections.singletonMap(field, value))
        : held;
  }

  private void callSetter(@Nullable Object value) {
    ReflectionUtils.invokeMethod(setter, owner, new @Nullable Object[] {value});
    VarHandle.fullFence();
  }

  @Override
  void restore(Held now, Held earlier, Supplier<@Nullable Object> argument) {
    if (!earlier.fields().isEmpty()) {
      earlier.fields().forEach((one, value) -> FieldSlot.set(one, owner, value));
      return;
    }
    callSetter(code.argumentField() != null ? earlier.value() : argument.get());
    Held after = read();
    if (!after.isSameAs(earlier) && after.isSameAs(now)) {
      throw new ValueRefused("its setter has ignored the value that it had before");
    } else if (field != null && !Modifier.isFinal(field.getModifiers())) {
      // The setter may have kept a copy, and others may hold the object that was there before.
      FieldSlot.set(field, owner, earlier.value());
    }
  }

  /** Says whether the setter puts another object in the field, and does not fill the one there. */
  public boolean replacesItsValue() {
    return field != null && code.writes().contains(field);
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
    return Stream.concat(Stream.ofNullable(field), code.writes().stream()).distinct().toList();
  }

  @Override
  public Method setter() {
    return setter;
  }
}
