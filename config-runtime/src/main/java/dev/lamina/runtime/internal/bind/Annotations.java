package dev.lamina.runtime.internal.bind;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;

/** Reads annotations whose classes Lamina does not link against. */
public final class Annotations {
  private Annotations() {}

  public static Object get(Annotation annotation, String attribute) {
    try {
      Method method = annotation.annotationType().getMethod(attribute);
      boolean unused = method.trySetAccessible();
      return method.invoke(annotation);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "can't read " + attribute + " of @" + annotation.annotationType().getName(), e);
    }
  }
}
