package dev.lamina.runtime.internal.bind;

import dev.lamina.ByteSize;
import java.lang.annotation.Annotation;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What each of the common constraints demands. The verdicts are those of Hibernate Validator, which
 * knows fewer types.
 */
final class ConstraintRules {
  private static final List<String> NAMES =
      List.of(
          "NotNull",
          "Null",
          "NotEmpty",
          "NotBlank",
          "AssertTrue",
          "AssertFalse",
          "Min",
          "Max",
          "DecimalMin",
          "DecimalMax",
          "Positive",
          "PositiveOrZero",
          "Negative",
          "NegativeOrZero",
          "Digits",
          "Size",
          "Pattern");

  private ConstraintRules() {}

  static boolean isBuiltIn(Class<?> type) {
    String owner = type.getPackageName();
    return (owner.equals("jakarta.validation.constraints")
            || owner.equals("javax.validation.constraints"))
        && NAMES.contains(type.getSimpleName());
  }

  /**
   * Returns words that complete "it must", or null if the value meets the constraint.
   *
   * @throws IllegalArgumentException if the constraint makes no sense for the value's type
   */
  static @Nullable String unmetDemand(Annotation constraint, @Nullable Object value) {
    String name = constraint.annotationType().getSimpleName();
    if (value == null) {
      return name.startsWith("Not") ? "be set" : null;
    }
    return switch (name) {
      case "Null" -> "be left out";
      case "NotEmpty" -> size(value) > 0 ? null : "not be empty";
      case "NotBlank" -> text(value).isBlank() ? "not be blank" : null;
      case "AssertTrue" -> value.equals(true) ? null : "be true";
      case "AssertFalse" -> value.equals(false) ? null : "be false";
      case "Min" -> bound(signed(value), limit(constraint), 1, true);
      case "Max" -> bound(signed(value), limit(constraint), -1, true);
      case "DecimalMin" -> bound(value, limit(constraint), 1, isInclusive(constraint));
      case "DecimalMax" -> bound(value, limit(constraint), -1, isInclusive(constraint));
      case "Positive" -> bound(amount(value), BigDecimal.ZERO, 1, false);
      case "PositiveOrZero" -> bound(amount(value), BigDecimal.ZERO, 1, true);
      case "Negative" -> bound(amount(value), BigDecimal.ZERO, -1, false);
      case "NegativeOrZero" -> bound(amount(value), BigDecimal.ZERO, -1, true);
      case "Digits" -> digits(value, whole(constraint, "integer"), whole(constraint, "fraction"));
      case "Size" -> size(size(value), whole(constraint, "min"), whole(constraint, "max"));
      case "Pattern" -> pattern(text(value), constraint);
      default -> null;
    };
  }

  /**
   * A duration or a size has a sign, though it can't be compared with a number that has no unit.
   */
  private static Object amount(Object value) {
    if (value instanceof Duration duration) {
      return duration.compareTo(Duration.ZERO);
    }
    // It may be of the app's own copy of the API. Its text is a whole number and a unit.
    return value.getClass().getName().equals("dev.lamina.ByteSize")
        ? ByteSize.parse(value.toString()).bytes()
        : signed(value);
  }

  /** Minus zero counts as negative, as it does for {@code Double.compare}. */
  private static Object signed(Object value) {
    return value.equals(-0.0) || value.equals(-0.0f) ? (Object) (-Double.MIN_VALUE) : value;
  }

  private static BigDecimal limit(Annotation constraint) {
    return new BigDecimal(Annotations.get(constraint, "value").toString());
  }

  private static boolean isInclusive(Annotation constraint) {
    return (boolean) Annotations.get(constraint, "inclusive");
  }

  private static int whole(Annotation constraint, String attribute) {
    return (int) Annotations.get(constraint, attribute);
  }

  /** The side is 1 for a lower bound and -1 for an upper one. */
  private static @Nullable String bound(
      Object value, BigDecimal limit, int side, boolean inclusive) {
    BigDecimal number = decimal(value);
    int order = -side;
    if (number != null) {
      order = number.compareTo(limit);
    } else if (value instanceof Number odd && Double.isInfinite(odd.doubleValue())) {
      order = odd.doubleValue() > 0 ? 1 : -1;
    }
    if (order * side > 0 || (order == 0 && inclusive)) {
      return null;
    }
    String[] words =
        side > 0 ? new String[] {"above", "at least"} : new String[] {"below", "at most"};
    return "be " + words[inclusive ? 1 : 0] + " " + limit.toPlainString();
  }

  private static @Nullable BigDecimal decimal(Object value) {
    if (!(value instanceof Number || value instanceof CharSequence)) {
      throw misuse(value);
    }
    try {
      return value instanceof BigDecimal exact ? exact : new BigDecimal(value.toString());
    } catch (NumberFormatException notANumber) {
      return null;
    }
  }

  private static @Nullable String digits(Object value, int integer, int fraction) {
    BigDecimal number = decimal(value);
    if (number != null && value instanceof Number && !(value instanceof BigDecimal)) {
      number = number.stripTrailingZeros();
    }
    return number != null
            && (long) number.precision() - number.scale() <= integer
            && number.scale() <= fraction
        ? null
        : "have at most " + integer + " digits before the point and " + fraction + " after it";
  }

  private static @Nullable String size(int size, int least, int most) {
    if (size >= least && size <= most) {
      return null;
    }
    return size < least ? "have a size of at least " + least : "have a size of at most " + most;
  }

  private static int size(Object value) {
    if (value instanceof Collection<?> collection) {
      return collection.size();
    } else if (value instanceof Map<?, ?> map) {
      return map.size();
    }
    return value.getClass().isArray() ? Array.getLength(value) : text(value).length();
  }

  private static @Nullable String pattern(String text, Annotation constraint) {
    int flags = 0;
    for (Object flag : (Object[]) Annotations.get(constraint, "flags")) {
      try {
        flags |= Pattern.class.getField(((Enum<?>) flag).name()).getInt(null);
      } catch (ReflectiveOperationException e) {
        throw new IllegalArgumentException("has the unknown flag " + flag, e);
      }
    }
    String regexp = (String) Annotations.get(constraint, "regexp");
    return Pattern.compile(regexp, flags).matcher(text).matches() ? null : "match " + regexp;
  }

  private static String text(Object value) {
    if (value instanceof CharSequence text) {
      return text.toString();
    }
    throw misuse(value);
  }

  private static IllegalArgumentException misuse(Object value) {
    return new IllegalArgumentException("does not apply to " + value.getClass().getName());
  }
}
