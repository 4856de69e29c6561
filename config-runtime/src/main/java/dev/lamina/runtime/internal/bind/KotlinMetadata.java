package dev.lamina.runtime.internal.bind;

import java.lang.annotation.Annotation;
import java.util.List;

/**
 * What {@code @kotlin.Metadata} says of a class's primary constructor. Kotlin's own reader needs
 * its standard library, which Lamina does not carry.
 *
 * @param isObject whether the class is an {@code object}, which has one instance
 * @param descriptor that of the primary constructor, or empty if there is none
 */
record KotlinMetadata(boolean isObject, String descriptor, List<Argument> arguments) {
  record Argument(String name, boolean hasDefault, boolean isNullable) {}

  // Field numbers and flags of Kotlin's metadata.proto, which all compilers since 1.0 share.
  private static final int FLAGS = 1;
  private static final int CLASS_CONSTRUCTOR = 8;
  private static final int CONSTRUCTOR_PARAMETER = 2;
  private static final int CONSTRUCTOR_SIGNATURE = 100;
  private static final int SIGNATURE_DESCRIPTOR = 2;
  private static final int PARAMETER_NAME = 2;
  private static final int PARAMETER_TYPE = 3;
  private static final int TYPE_NULLABLE = 3;
  private static final int IS_SECONDARY = 1 << 4;
  private static final int DECLARES_DEFAULT = 1 << 1;
  private static final int CLASS_KIND = 7 << 6;
  private static final int KIND_OBJECT = 5 << 6;

  private static final KotlinMetadata UNKNOWN = new KotlinMetadata(false, "", List.of());

  static KotlinMetadata of(Annotation metadata) {
    String data = String.join("", (String[]) Annotations.get(metadata, "d1"));
    // A leading zero marks the encoding with one byte in each character.
    if (!Annotations.get(metadata, "k").equals(1) || !data.startsWith("\0")) {
      return UNKNOWN;
    }
    try {
      return read(
          ProtobufMessage.afterDelimited(data.substring(1)),
          (String[]) Annotations.get(metadata, "d2"));
    } catch (IndexOutOfBoundsException strippedByAShrinker) {
      return UNKNOWN;
    }
  }

  private static KotlinMetadata read(ProtobufMessage type, String[] strings) {
    if ((type.number(FLAGS) & CLASS_KIND) == KIND_OBJECT) {
      return new KotlinMetadata(true, "()V", List.of());
    }
    for (ProtobufMessage constructor : type.messages(CLASS_CONSTRUCTOR)) {
      List<ProtobufMessage> signature = constructor.messages(CONSTRUCTOR_SIGNATURE);
      if ((constructor.number(FLAGS) & IS_SECONDARY) == 0 && !signature.isEmpty()) {
        return new KotlinMetadata(
            false,
            strings[signature.get(0).number(SIGNATURE_DESCRIPTOR)],
            constructor.messages(CONSTRUCTOR_PARAMETER).stream()
                .map(parameter -> argument(parameter, strings))
                .toList());
      }
    }
    return UNKNOWN;
  }

  private static Argument argument(ProtobufMessage parameter, String[] strings) {
    return new Argument(
        strings[parameter.number(PARAMETER_NAME)],
        (parameter.number(FLAGS) & DECLARES_DEFAULT) != 0,
        parameter.messages(PARAMETER_TYPE).stream()
            .anyMatch(type -> type.number(TYPE_NULLABLE) != 0));
  }
}
