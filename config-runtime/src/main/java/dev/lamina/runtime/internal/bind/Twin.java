package dev.lamina.runtime.internal.bind;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * A second object that was made in the same way as one that is being bound. What both refer to was
 * not made for either: it is a shared default, and binding must not write to it.
 */
final class Twin {
  private @Nullable Constructor<?> constructor;
  private @Nullable Object twin;

  /** Calls the constructor only if the question comes up. */
  static Twin madeBy(Constructor<?> constructor) {
    Twin lazy = new Twin(null);
    lazy.constructor = constructor;
    return lazy;
  }

  Twin(@Nullable Object twin) {
    this.twin = twin;
  }

  /** Returns the twin's value of a field, or null if it has none. */
  @Nullable Object read(@Nullable Field field) throws ReflectiveOperationException {
    if (constructor != null) {
      twin = constructor.newInstance();
      constructor = null;
    }
    return field != null && field.getDeclaringClass().isInstance(twin)
        ? Assignments.read(field, twin)
        : null;
  }
}
