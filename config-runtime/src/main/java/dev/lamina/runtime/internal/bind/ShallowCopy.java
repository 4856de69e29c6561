package dev.lamina.runtime.internal.bind;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Copies an options object, so that binding can change the copy. */
final class ShallowCopy {
  private ShallowCopy() {}

  /** Copies the object that a class has as its default, field by field. */
  static Object of(Object original, Shapes shapes) throws ReflectiveOperationException {
    Constructor<?> constructor = original.getClass().getDeclaredConstructor();
    shapes.open(constructor, original.getClass());
    Object copy = constructor.newInstance();
    for (Class<?> level = original.getClass();
        !ObjectLayout.isJdk(level);
        level = level.getSuperclass()) {
      for (Field field : level.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
          shapes.open(field, level);
          field.set(copy, unshared(field.get(original)));
        }
      }
    }
    return copy;
  }

  /** A setter may fill the collection that it has, rather than take the one that it is given. */
  private static @Nullable Object unshared(@Nullable Object value)
      throws ReflectiveOperationException {
    boolean isCollection = value instanceof Collection || value instanceof Map;
    return value instanceof Cloneable
            && isCollection
            && ObjectLayout.isJdk(value.getClass())
            && Modifier.isPublic(value.getClass().getModifiers())
        ? value.getClass().getMethod("clone").invoke(value)
        : value;
  }
}
