package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.Nearest;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The built-in conversions. Types go by name, so that none loads unless it is used. A refusal is an
 * {@link IllegalArgumentException} whose message continues a sentence about the value.
 */
final class Scalars {
  private Scalars() {}

  static boolean supports(Class<?> type) {
    return type.isPrimitive()
        || type == String.class
        || type.isEnum()
        || switch (type.getName()) {
          case "java.lang.Boolean",
              "java.lang.Byte",
              "java.lang.Short",
              "java.lang.Integer",
              "java.lang.Long",
              "java.lang.Float",
              "java.lang.Double",
              "java.lang.Character",
              "java.lang.CharSequence",
              "[C",
              "java.time.Duration" ->
              true;
          default -> type.getName().startsWith("java.") && JdkValues.example(type) != null;
        };
  }

  static Object convert(Class<?> type, String written) {
    if (type == String.class) {
      return written;
    }
    String text = written.strip();
    return switch (type.getName()) {
      case "java.lang.CharSequence" -> written;
      case "[C" -> written.toCharArray();
      case "boolean", "java.lang.Boolean" -> toBoolean(text);
      case "byte", "java.lang.Byte" -> (byte) whole(text, Byte.MIN_VALUE, Byte.MAX_VALUE);
      case "short", "java.lang.Short" -> (short) whole(text, Short.MIN_VALUE, Short.MAX_VALUE);
      case "int", "java.lang.Integer" -> (int) whole(text, Integer.MIN_VALUE, Integer.MAX_VALUE);
      case "long", "java.lang.Long" -> whole(text, Long.MIN_VALUE, Long.MAX_VALUE);
      case "float", "java.lang.Float" -> (float) fraction(text, true);
      case "double", "java.lang.Double" -> fraction(text, false);
      case "char", "java.lang.Character" -> toChar(written.length() == 1 ? written : text);
      case "java.time.Duration" -> Durations.parse(text);
      default -> type.isEnum() ? toEnum(type, text) : JdkValues.convert(type, text);
    };
  }

  private static boolean toBoolean(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw new IllegalArgumentException("is not a boolean; write true or false");
    };
  }

  private static long whole(String text, long least, long most) {
    boolean isHex = text.startsWith("0x") || text.startsWith("0X");
    int start = isHex ? 2 : text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    if (start == text.length()
        || !consistsOf(text, start, isHex ? "0123456789abcdefABCDEF" : "0123456789")) {
      throw new IllegalArgumentException("is not a whole number; write only digits, as in 1500");
    }
    try {
      long number = isHex ? Long.parseLong(text.substring(2), 16) : Long.parseLong(text);
      if (number >= least && number <= most) {
        return number;
      }
    } catch (NumberFormatException tooLong) {
      // Reported below, like any other overflow.
    }
    throw new IllegalArgumentException(
        "is out of range; write a number from " + least + " to " + most);
  }

  private static double fraction(String text, boolean isFloat) {
    if (text.equals("Infinity") || text.equals("-Infinity")) {
      return Double.parseDouble(text);
    }
    try {
      // Java's own parser would also take 5f and 5d, which here look like units.
      if (consistsOf(text, 0, "0123456789+-.eE")) {
        double number = isFloat ? Float.parseFloat(text) : Double.parseDouble(text);
        if (Double.isInfinite(number)) {
          throw new IllegalArgumentException("is out of range; write a smaller number");
        }
        return number;
      }
    } catch (NumberFormatException malformed) {
      // Reported below.
    }
    throw new IllegalArgumentException("is not a number; write it with a point, as in 1.5");
  }

  private static boolean consistsOf(String text, int from, String allowed) {
    for (int i = from; i < text.length(); i++) {
      if (allowed.indexOf(text.charAt(i)) < 0) {
        return false;
      }
    }
    return true;
  }

  private static char toChar(String text) {
    if (text.length() != 1) {
      throw new IllegalArgumentException("is not one character; write exactly one");
    }
    return text.charAt(0);
  }

  private static Object toEnum(Class<?> type, String text) {
    List<String> names = new ArrayList<>();
    List<Object> alike = new ArrayList<>();
    Object[] constants = type.getEnumConstants();
    if (constants == null) {
      throw new IllegalArgumentException(
          "is needed while "
              + type.getSimpleName()
              + " is still making its constants; make the setting static");
    }
    for (Object constant : constants) {
      String name = ((Enum<?>) constant).name();
      if (name.equals(text)) {
        return constant;
      }
      if (Names.same(name, text)) {
        alike.add(constant);
      }
      names.add(name);
    }
    if (alike.size() == 1) {
      return alike.get(0);
    }
    throw new IllegalArgumentException(
        "is not one of "
            + String.join(", ", names)
            + "; "
            + Nearest.remedy(text, names, "write one of those"));
  }
}
