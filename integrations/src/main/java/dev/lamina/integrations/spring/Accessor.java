package dev.lamina.integrations.spring;

import java.lang.invoke.VarHandle;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The way to one value of an object: by its setter or else its field, and back by its field or else
 * its getter. What the app's methods throw is passed on as it is.
 */
record Accessor(
    Object owner, @Nullable Field field, @Nullable Method getter, @Nullable Method setter) {
  /** Leaves out a field or getter whose type shows that it holds something other than is set. */
  static Accessor of(Object owner, BeanProperty property) {
    Method setter = property.setter();
    Field field = property.field();
    Method getter = property.getter();
    Class<?> type = property.type().toClass();
    return new Accessor(
        owner,
        field != null && isAlike(field.getType(), type) ? field : null,
        getter != null && isAlike(getter.getReturnType(), type) ? getter : null,
        setter);
  }

  private static boolean isAlike(Class<?> one, Class<?> other) {
    return ClassUtils.isAssignable(one, other) || ClassUtils.isAssignable(other, one);
  }

  /** In a named module, the app's package may be closed. */
  boolean isOpen() {
    return Stream.<@Nullable AccessibleObject>of(field, getter, setter)
        .allMatch(member -> member == null || member.trySetAccessible());
  }

  Target.@Nullable Converted read() {
    if (field != null) {
      return new Target.Converted(ReflectionUtils.getField(field, owner));
    }
    return getter == null
        ? null
        : new Target.Converted(ReflectionUtils.invokeMethod(getter, owner));
  }

  void write(@Nullable Object value) {
    if (setter != null) {
      Set<Object> dropped = new HashSet<>(value instanceof Map ? keysOf(held()) : Set.of());
      dropped.removeAll(keysOf(value));
      ReflectionUtils.invokeMethod(setter, owner, new @Nullable Object[] {value});
      // A setter may only add to the map that it has.
      if (!dropped.isEmpty() && !Collections.disjoint(keysOf(held()), dropped)) {
        unlessImmutable(() -> keysOf(held()).removeAll(dropped));
      }
    } else {
      ReflectionUtils.setField(Objects.requireNonNull(field), owner, value);
    }
    // The app's field is seldom volatile.
    VarHandle.fullFence();
  }

  private @Nullable Object held() {
    Target.Converted held = read();
    return held == null ? null : held.value();
  }

  private static Set<?> keysOf(@Nullable Object value) {
    return value instanceof Map<?, ?> map ? map.keySet() : Set.of();
  }

  /**
   * Returns what puts back the value of now, which must be readable.
   *
   * @param isConverted whether that is not what Spring gave it, so that the setter may refuse it
   */
  Undo remember(boolean isConverted) {
    Object own = held();
    Object contents = Contents.copyOf(own);
    // A setter may have refilled the very collection that it had.
    return undoTo(() -> Contents.areSame(own, contents) ? own : contents, isConverted);
  }

  Undo undoTo(Supplier<@Nullable Object> own, boolean isConverted) {
    TouchedFields touched = new TouchedFields(owner);
    return new Undo() {
      @Override
      public void watch(Runnable write) {
        touched.watch(write);
      }

      @Override
      public void run() {
        putBack(own.get(), isConverted, touched.restorer());
      }
    };
  }

  /** A setter may refuse a default that never went through it, such as null or -1. */
  private void putBack(@Nullable Object own, boolean isConverted, Runnable restoreFields) {
    // A setter may also convert the items of the very collection that it is given, or add them.
    Object contents = Contents.copyOf(own);
    try {
      write(own);
    } catch (RuntimeException e) {
      boolean isUnset = own == null || (own instanceof Number number && number.doubleValue() <= 0);
      if (!isUnset && !isConverted && !holds(contents)) {
        throw e;
      }
    }
    if (!holds(contents)) {
      restoreFields.run();
    }
    if (field != null && !holds(contents)) {
      unlessImmutable(() -> Contents.refill(held(), contents));
    }
  }

  private static void unlessImmutable(Runnable change) {
    try {
      change.run();
    } catch (UnsupportedOperationException immutable) {
      // The setter has had its say, and the verdict reads back what came of it.
    }
  }

  private boolean holds(@Nullable Object value) {
    Target.Converted held = read();
    return held != null && Contents.areSame(held.value(), value);
  }
}
