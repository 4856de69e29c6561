package dev.lamina.runtime.internal.bind;

import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says in words what a member allows, for those who set it. */
final class LimitWords {
  private LimitWords() {}

  static List<String> of(Shape shape, @Nullable Constraints constraints) {
    List<String> limits = new ArrayList<>();
    add("", constraints, limits);
    String subject = "";
    for (Shape inner = shape; inner != null; inner = inner.element()) {
      add(subject, inner.constraints(), limits);
      if (inner.type().isEnum()) {
        limits.add(subject + "one of " + namesOfConstants(inner.type()));
      }
      subject = inner.form() == Shape.Form.OPTIONAL ? subject : "each ";
    }
    return limits;
  }

  /** Asks the fields, since asking for the constants would initialize the enum. */
  private static String namesOfConstants(Class<?> type) {
    return Stream.of(type.getDeclaredFields())
        .filter(Field::isEnumConstant)
        .map(Field::getName)
        .collect(Collectors.joining(" | "));
  }

  private static void add(String subject, @Nullable Constraints constraints, List<String> limits) {
    if (constraints != null) {
      constraints.builtIn.forEach(constraint -> limits.add(subject + wordsFor(constraint)));
      if (constraints.foreign != null) {
        limits.add(subject + "@" + constraints.foreign);
      }
    }
  }

  private static String wordsFor(Annotation constraint) {
    Function<String, Object> attribute = name -> Annotations.get(constraint, name);
    String name = constraint.annotationType().getSimpleName();
    return switch (name) {
      case "NotNull" -> "not null";
      case "Null" -> "left out";
      case "NotEmpty" -> "not empty";
      case "NotBlank" -> "not blank";
      case "AssertTrue" -> "true";
      case "AssertFalse" -> "false";
      case "Min" -> "at least " + attribute.apply("value");
      case "Max" -> "at most " + attribute.apply("value");
      case "DecimalMin" ->
          ((boolean) attribute.apply("inclusive") ? "at least " : "above ")
              + attribute.apply("value");
      case "DecimalMax" ->
          ((boolean) attribute.apply("inclusive") ? "at most " : "below ")
              + attribute.apply("value");
      case "Positive" -> "above 0";
      case "PositiveOrZero" -> "at least 0";
      case "Negative" -> "below 0";
      case "NegativeOrZero" -> "at most 0";
      case "Digits" ->
          "at most "
              + attribute.apply("integer")
              + " digits before the point and "
              + attribute.apply("fraction")
              + " after it";
      case "Size" -> size((int) attribute.apply("min"), (int) attribute.apply("max"));
      case "Pattern" -> "matches " + attribute.apply("regexp");
      default -> "@" + name;
    };
  }

  private static String size(int least, int most) {
    return most == Integer.MAX_VALUE ? "size at least " + least : "size " + least + " to " + most;
  }
}
