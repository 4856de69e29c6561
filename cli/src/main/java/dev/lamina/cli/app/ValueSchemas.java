package dev.lamina.cli.app;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.lamina.runtime.internal.bind.Annotations;
import dev.lamina.runtime.internal.keys.Key;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The schema of single values. Lamina reads every value as text, so a quoted number and a
 * placeholder are as good as a number. A pattern applies to strings only, and a bound to numbers.
 */
final class ValueSchemas {
  private static final Map<Class<?>, List<Long>> RANGES =
      Map.of(
          Byte.class, List.of((long) Byte.MIN_VALUE, (long) Byte.MAX_VALUE),
          Short.class, List.of((long) Short.MIN_VALUE, (long) Short.MAX_VALUE),
          Integer.class, List.of((long) Integer.MIN_VALUE, (long) Integer.MAX_VALUE));

  private ValueSchemas() {}

  static void describe(Class<?> declared, Set<String> types, ObjectNode facets) {
    Class<?> type = MethodType.methodType(declared).wrap().returnType();
    if (type == Boolean.class) {
      types.addAll(List.of("boolean", "integer"));
      facets.put("minimum", 0);
      facets.put("maximum", 1);
      text(anyOf(List.of("true", "false", "yes", "no", "on", "off", "1", "0")), facets);
    } else if (RANGES.containsKey(type) || type == Long.class || type == BigInteger.class) {
      types.add("integer");
      if (RANGES.containsKey(type)) {
        facets.put("minimum", RANGES.get(type).get(0));
        facets.put("maximum", RANGES.get(type).get(1));
      }
      text("[+-]?[0-9]+|0[xX][0-9a-fA-F]+", facets);
    } else if (type == Double.class || type == Float.class || type == BigDecimal.class) {
      types.add("number");
      text("[0-9+.eE-]+|-?Infinity", facets);
    } else if (type == Duration.class) {
      types.add("integer");
      facets.put("minimum", 0);
      facets.put("maximum", 0);
      facets.set("examples", JsonValues.of(List.of("250ms", "30s", "1h30m")));
      text("-?(0|[pP].*[0-9].*|[0-9.].*[a-zA-Z]|[0-9.]+:[0-9:.]+)", facets);
    } else if (type.isEnum()) {
      List<String> names =
          Arrays.stream(type.getDeclaredFields())
              .filter(Field::isEnumConstant)
              .map(Field::getName)
              .toList();
      oneOf(names, facets);
    } else {
      types.addAll(List.of("string", "number", "boolean"));
    }
    types.add("string");
  }

  static void oneOf(List<String> names, ObjectNode facets) {
    facets.set("examples", JsonValues.of(names));
    text(anyOf(names), facets);
  }

  private static void text(String pattern, ObjectNode facets) {
    facets.put("pattern", "^\\s*(" + pattern + ")\\s*$|\\$\\{");
  }

  private static String anyOf(List<String> names) {
    return names.stream().map(ValueSchemas::anySpelling).collect(Collectors.joining("|"));
  }

  /** Returns a pattern for a name by the key rules. JSON Schema has no flag for ignoring case. */
  static String anySpelling(String name) {
    StringBuilder pattern = new StringBuilder();
    for (int c : Key.of(name).canonical().codePoints().toArray()) {
      if (Character.isLetter(c)) {
        pattern
            .append(pattern.isEmpty() ? "[" : "[-_]?[")
            .appendCodePoint(c)
            .appendCodePoint(Character.toUpperCase(c))
            .append(']');
      } else {
        pattern.append(exactly(Character.toString(c)));
      }
    }
    return pattern.toString();
  }

  static String exactly(String text) {
    return text.replaceAll("[\\\\^$.*+?()\\[\\]{}|]", "\\\\$0");
  }

  /** Adds the constraints that a schema can express for numbers and lists. */
  static void constrain(Annotation constraint, ObjectNode facets) {
    switch (constraint.annotationType().getSimpleName()) {
      case "Min" -> facets.set("minimum", JsonValues.of(Annotations.get(constraint, "value")));
      case "Max" -> facets.set("maximum", JsonValues.of(Annotations.get(constraint, "value")));
      case "DecimalMin" -> decimal(constraint, "minimum", "exclusiveMinimum", facets);
      case "DecimalMax" -> decimal(constraint, "maximum", "exclusiveMaximum", facets);
      case "Positive" -> facets.put("exclusiveMinimum", 0);
      case "PositiveOrZero" -> facets.put("minimum", 0);
      case "Negative" -> facets.put("exclusiveMaximum", 0);
      case "NegativeOrZero" -> facets.put("maximum", 0);
      case "NotEmpty" -> facets.put("minItems", 1);
      case "Size" -> {
        facets.set("minItems", JsonValues.of(Annotations.get(constraint, "min")));
        facets.set("maxItems", JsonValues.of(Annotations.get(constraint, "max")));
      }
      default -> {}
    }
  }

  private static void decimal(
      Annotation constraint, String inclusive, String exclusive, ObjectNode facets) {
    facets.put(
        (boolean) Annotations.get(constraint, "inclusive") ? inclusive : exclusive,
        new BigDecimal((String) Annotations.get(constraint, "value")));
  }
}
