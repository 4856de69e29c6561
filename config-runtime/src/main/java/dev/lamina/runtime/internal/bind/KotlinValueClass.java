package dev.lamina.runtime.internal.bind;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value class of Kotlin's, such as {@code kotlin.time.Duration}. It is written like what it
 * wraps. Most fields and parameters of such a type hold only that, so only Kotlin's metadata tells
 * them from a plain {@code long}.
 */
final class KotlinValueClass {
  private KotlinValueClass() {}

  /** Returns a field's type as Kotlin has declared it. */
  static Generic declared(Field field, Generic inJvm) {
    Class<?> owner = field.getDeclaringClass();
    KotlinMetadata metadata = KotlinMetadata.of(owner);
    if (metadata != null
        && !metadata.propertyTypes().containsKey(field.getName())
        && !metadata.companion().isEmpty()) {
      // A companion's fields lie in the class around it.
      Class<?> companion = load(owner.getName() + "$" + metadata.companion(), owner);
      metadata = companion == null ? null : KotlinMetadata.of(companion);
    }
    return metadata == null
        ? inJvm
        : declared(metadata.propertyTypes().getOrDefault(field.getName(), ""), inJvm, owner);
  }

  static Generic declared(String className, Generic inJvm, Class<?> user) {
    Class<?> type =
        className.isEmpty() || className.equals(inJvm.raw.getName()) ? null : load(className, user);
    return type != null && isValueClass(type) ? Generic.unboxed(type) : inJvm;
  }

  private static @Nullable Class<?> load(String name, Class<?> user) {
    try {
      return Class.forName(name, false, user.getClassLoader());
    } catch (ClassNotFoundException isMappedToTheJdk) {
      return null;
    }
  }

  static boolean isValueClass(Class<?> type) {
    try {
      // Asking for a method loads all classes in the type's signatures, so that comes last.
      return Modifier.isFinal(type.getModifiers())
          && !type.isRecord()
          && !ObjectLayout.isJdk(type)
          && type.getDeclaredMethod("unbox-impl") != null;
    } catch (NoSuchMethodException | LinkageError e) {
      return false;
    }
  }

  /** Returns the shape for a place that holds only what the class wraps. */
  static Shape unboxed(Shape boxed, Class<?> type, Shapes shapes) {
    return new ConvertedShape(boxed, type, value -> call(type, "unbox-impl", value, shapes));
  }

  static Shape boxed(Class<?> type, Shapes shapes) {
    Shape wrapped = wrapped(type, shapes);
    return new ConvertedShape(wrapped, type, value -> call(type, "box-impl", null, shapes, value));
  }

  /** Returns a shape whose values are what the class wraps, checked by the class. */
  private static Shape wrapped(Class<?> type, Shapes shapes) {
    if (type.getName().equals("kotlin.time.Duration")) {
      return new ConvertedShape(
          shapes.of(Duration.class),
          type,
          value -> {
            Object companion = type.getField("Companion").get(null);
            return call(
                companion.getClass(), "parseIsoString-", companion, shapes, value.toString());
          });
    } else if (List.of("kotlin.UByte", "kotlin.UShort", "kotlin.UInt", "kotlin.ULong")
        .contains(type.getName())) {
      return new ConvertedShape(
          shapes.of(BigInteger.class),
          type,
          value ->
              Class.forName("kotlin.text.UStringsKt", true, type.getClassLoader())
                  .getMethod("to" + type.getSimpleName(), String.class)
                  .invoke(null, value.toString()));
    }
    if (Generic.hasVariable(method(type, "constructor-impl", 1).getGenericParameterTypes()[0])) {
      return new ConvertedShape(
          shapes.of(Object.class),
          type,
          value -> {
            throw new InstantiationException(
                "the type that it wraps is not known at run time; wrap a concrete one");
          });
    }
    Generic inJvm = Generic.of(method(type, "unbox-impl", 0).getGenericReturnType(), Map.of());
    KotlinMetadata metadata = KotlinMetadata.of(type);
    String inner =
        metadata == null || metadata.arguments().isEmpty()
            ? ""
            : metadata.arguments().get(0).type();
    Shape shape = shapes.of(declared(inner, inJvm, type), null);
    return new ConvertedShape(
        shape, type, value -> call(type, "constructor-impl", null, shapes, value));
  }

  private static @Nullable Object call(
      Class<?> type, String name, @Nullable Object target, Shapes shapes, Object... arguments)
      throws ReflectiveOperationException {
    Method method = method(type, name, arguments.length);
    shapes.open(method, type);
    return method.invoke(target, arguments);
  }

  /** Secondary constructors have the name of the primary, which takes what it returns. */
  private static Method method(Class<?> type, String start, int parameters) {
    return Stream.of(type.getDeclaredMethods())
        .filter(
            method ->
                method.getName().startsWith(start) && method.getParameterCount() == parameters)
        .filter(
            method ->
                !start.equals("constructor-impl")
                    || method.getParameterTypes()[0] == method.getReturnType())
        .findFirst()
        .orElseThrow(() -> new NoSuchMethodError(type.getName() + "." + start));
  }
}
