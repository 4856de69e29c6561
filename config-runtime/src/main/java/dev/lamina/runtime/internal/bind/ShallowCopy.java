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
    Object copy = blank(original.getClass(), shapes);
    for (Class<?> level = original.getClass();
        !ObjectLayout.isJdk(level);
        level = level.getSuperclass()) {
      for (Field field : level.getDeclaredFields()) {
        // What weaving has added describes one instance.
        if (!Modifier.isStatic(field.getModifiers()) && !field.getName().startsWith("$lamina")) {
          shapes.open(field, level);
          Assignments.write(field, copy, unshared(field.get(original)));
        }
      }
    }
    return copy;
  }

  private static Object blank(Class<?> type, Shapes shapes) throws ReflectiveOperationException {
    try {
      Constructor<?> constructor = type.getDeclaredConstructor();
      shapes.open(constructor, type);
      return constructor.newInstance();
    } catch (NoSuchMethodException none) {
      return withoutConstructor(type, none);
    }
  }

  /** Makes it as serialization libraries do. A runtime made with jlink may lack that module. */
  private static Object withoutConstructor(Class<?> type, NoSuchMethodException none)
      throws ReflectiveOperationException {
    Class<?> top = type;
    while (!ObjectLayout.isJdk(top)) {
      top = top.getSuperclass();
    }
    try {
      Class<?> factory = Class.forName("sun.reflect.ReflectionFactory");
      Object blank =
          factory
              .getMethod("newConstructorForSerialization", Class.class, Constructor.class)
              .invoke(
                  factory.getMethod("getReflectionFactory").invoke(null),
                  type,
                  top.getDeclaredConstructor());
      return ((Constructor<?>) blank).newInstance();
    } catch (ClassNotFoundException noModule) {
      throw none;
    }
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
