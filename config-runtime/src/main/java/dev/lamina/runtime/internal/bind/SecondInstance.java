package dev.lamina.runtime.internal.bind;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * A second object that was made in the same way as one that is being bound. What both refer to was
 * not made for either: it is a shared default, and binding must not write to it.
 */
final class SecondInstance {
  private @Nullable Constructor<?> constructor;
  private @Nullable Object second;

  /** Calls the constructor only if the question comes up. */
  static SecondInstance madeBy(Constructor<?> constructor) {
    SecondInstance lazy = new SecondInstance(null);
    lazy.constructor = constructor;
    return lazy;
  }

  SecondInstance(@Nullable Object second) {
    this.second = second;
  }

  /** Returns its value of a field, or null if it has none. */
  @Nullable Object read(@Nullable Field field) throws ReflectiveOperationException {
    if (constructor != null) {
      second = constructor.newInstance();
      constructor = null;
    }
    return field != null && field.getDeclaringClass().isInstance(second)
        ? Assignments.read(field, second)
        : null;
  }
}
