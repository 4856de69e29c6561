package dev.lamina.runtime.internal.bind;

import dev.lamina.Converter;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** The app's own way from text to a type: a converter, or a static method of the type. */
@FunctionalInterface
interface TextFactory {
  @Nullable Object make(String text) throws ReflectiveOperationException;

  static TextFactory of(Converter<?> converter) {
    return converter::convert;
  }

  static @Nullable TextFactory find(Class<?> type, Shapes shapes)
      throws ReflectiveOperationException {
    TextFactory provided = provided(type, shapes.loader());
    return provided != null ? provided : staticMethod(type, shapes);
  }

  /** Goes by reflection, since the loader may have its own copy of {@link Converter}. */
  private static @Nullable TextFactory provided(Class<?> type, ClassLoader loader)
      throws ReflectiveOperationException {
    Class<?> service;
    try {
      service = Class.forName(Converter.class.getName(), false, loader);
    } catch (ClassNotFoundException noApi) {
      return null;
    }
    for (Object converter : ServiceLoader.load(service, loader)) {
      if (service.getMethod("type").invoke(converter).equals(type)) {
        Method convert = service.getMethod("convert", String.class);
        return text -> convert.invoke(converter, text);
      }
    }
    return null;
  }

  private static @Nullable TextFactory staticMethod(Class<?> type, Shapes shapes)
      throws IllegalAccessException {
    for (String name : List.of("of", "valueOf", "parse")) {
      for (Method method : type.getDeclaredMethods()) {
        Class<?> parameter = method.getParameterCount() == 1 ? method.getParameterTypes()[0] : null;
        if (method.getName().equals(name)
            && Modifier.isStatic(method.getModifiers())
            && type.isAssignableFrom(method.getReturnType())
            && (parameter == String.class || parameter == CharSequence.class)) {
          shapes.open(method, type);
          boolean isByteSize = type.getName().equals("dev.lamina.ByteSize");
          return text -> method.invoke(null, isByteSize ? withWholeUnit(text) : text);
        }
      }
    }
    return null;
  }

  /** The app may carry an older API jar, whose {@code ByteSize} knows 512MiB but not 512Mi. */
  private static String withWholeUnit(String size) {
    return size.endsWith("i") || size.endsWith("I") ? size + "B" : size;
  }
}
