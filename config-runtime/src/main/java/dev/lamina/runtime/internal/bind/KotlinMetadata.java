package dev.lamina.runtime.internal.bind;

import java.lang.annotation.Annotation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code @kotlin.Metadata} says of a class's primary constructor and properties. Kotlin's own
 * reader needs its standard library, which Lamina does not carry.
 *
 * @param isObject whether the class is an {@code object}, which has one instance
 * @param descriptor that of the primary constructor, or empty if there is none
 * @param propertyTypes the class of each property, or empty text for one of Kotlin's basic types
 * @param companion the simple name of the companion object, or empty text
 */
record KotlinMetadata(
    boolean isObject,
    String descriptor,
    List<Argument> arguments,
    Map<String, String> propertyTypes,
    String companion) {
  record Argument(String name, String type, boolean hasDefault, boolean isNullable) {}

  // Field numbers and flags of Kotlin's metadata.proto, which all compilers since 1.0 share.
  private static final int FLAGS = 1;
  private static final int CLASS_COMPANION = 4;
  private static final int CLASS_CONSTRUCTOR = 8;
  private static final int CLASS_PROPERTY = 10;
  private static final int FILE_PROPERTY = 4;
  private static final int CONSTRUCTOR_PARAMETER = 2;
  private static final int CONSTRUCTOR_SIGNATURE = 100;
  private static final int SIGNATURE_DESCRIPTOR = 2;
  private static final int NAME = 2;
  private static final int TYPE = 3;
  private static final int TYPE_CLASS = 6;
  private static final int TYPE_NULLABLE = 3;
  private static final int IS_SECONDARY = 1 << 4;
  private static final int DECLARES_DEFAULT = 1 << 1;
  private static final int CLASS_KIND = 7 << 6;
  private static final int KIND_OBJECT = 5 << 6;

  private static final KotlinMetadata UNKNOWN =
      new KotlinMetadata(false, "", List.of(), Map.of(), "");

  /** Returns null for a class that Kotlin has not compiled. */
  static @Nullable KotlinMetadata of(Class<?> type) {
    for (Annotation annotation : type.getDeclaredAnnotations()) {
      if (annotation.annotationType().getName().equals("kotlin.Metadata")) {
        return of(annotation);
      }
    }
    return null;
  }

  private static KotlinMetadata of(Annotation metadata) {
    String data = String.join("", (String[]) Annotations.get(metadata, "d1"));
    Object kind = Annotations.get(metadata, "k");
    // Kind 1 is a class, and 2 a file with top-level properties.
    // A leading zero marks the encoding with one byte in each character.
    if (!(kind.equals(1) || kind.equals(2)) || !data.startsWith("\0")) {
      return UNKNOWN;
    }
    try {
      ProtobufMessage message = ProtobufMessage.afterDelimited(data.substring(1));
      String[] strings = (String[]) Annotations.get(metadata, "d2");
      return kind.equals(1)
          ? ofClass(message, strings)
          : new KotlinMetadata(
              false, "", List.of(), typesOf(message.messages(FILE_PROPERTY), strings), "");
    } catch (IndexOutOfBoundsException strippedByAShrinker) {
      return UNKNOWN;
    }
  }

  private static KotlinMetadata ofClass(ProtobufMessage type, String[] strings) {
    Map<String, String> properties = typesOf(type.messages(CLASS_PROPERTY), strings);
    String companion = type.has(CLASS_COMPANION) ? strings[type.number(CLASS_COMPANION)] : "";
    if ((type.number(FLAGS) & CLASS_KIND) == KIND_OBJECT) {
      return new KotlinMetadata(true, "()V", List.of(), properties, companion);
    }
    for (ProtobufMessage constructor : type.messages(CLASS_CONSTRUCTOR)) {
      List<ProtobufMessage> signature = constructor.messages(CONSTRUCTOR_SIGNATURE);
      if ((constructor.number(FLAGS) & IS_SECONDARY) == 0 && !signature.isEmpty()) {
        return new KotlinMetadata(
            false,
            strings[signature.get(0).number(SIGNATURE_DESCRIPTOR)],
            constructor.messages(CONSTRUCTOR_PARAMETER).stream()
                .map(parameter -> argument(parameter, strings))
                .toList(),
            properties,
            companion);
      }
    }
    return new KotlinMetadata(false, "", List.of(), properties, companion);
  }

  private static Map<String, String> typesOf(List<ProtobufMessage> properties, String[] strings) {
    Map<String, String> types = new HashMap<>();
    properties.forEach(
        property -> types.put(strings[property.number(NAME)], classOf(property, strings)));
    return types;
  }

  private static String classOf(ProtobufMessage declaration, String[] strings) {
    return declaration.messages(TYPE).stream()
        .filter(type -> type.has(TYPE_CLASS))
        .map(type -> strings[type.number(TYPE_CLASS)])
        .filter(descriptor -> descriptor.startsWith("L") && descriptor.endsWith(";"))
        .map(descriptor -> descriptor.substring(1, descriptor.length() - 1).replace('/', '.'))
        .findFirst()
        .orElse("");
  }

  private static Argument argument(ProtobufMessage parameter, String[] strings) {
    return new Argument(
        strings[parameter.number(NAME)],
        classOf(parameter, strings),
        (parameter.number(FLAGS) & DECLARES_DEFAULT) != 0,
        parameter.messages(TYPE).stream().anyMatch(type -> type.number(TYPE_NULLABLE) != 0));
  }
}
