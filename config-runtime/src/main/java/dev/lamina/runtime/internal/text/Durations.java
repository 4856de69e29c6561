package dev.lamina.runtime.internal.text;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes durations: {@code 250ms}, {@code 1h30m}, {@code PT5S}, {@code 00:15:00}. */
public final class Durations {
  private static final long SECOND = 1_000_000_000L;
  private static final String NO_DURATION =
      "is not a duration; write 250ms, 1h30m, PT5S or 00:15:00";

  private Durations() {}

  /**
   * Reads any of the forms.
   *
   * @throws IllegalArgumentException whose message continues a sentence about the text; it repeats
   *     the text only if that is a bare number
   */
  public static Duration parse(String written) {
    String text = written.strip().toLowerCase(Locale.ROOT);
    if (text.startsWith("-")) {
      return unsigned(text.substring(1)).negated();
    }
    return unsigned(text);
  }

  private static Duration unsigned(String text) {
    if (text.isEmpty() || text.length() > 100) {
      throw new IllegalArgumentException(NO_DURATION);
    }
    try {
      if (text.startsWith("p")) {
        return Duration.parse(text);
      }
      return text.indexOf(':') >= 0 ? clock(text) : withUnits(text);
    } catch (DateTimeParseException | NumberFormatException | ArithmeticException e) {
      throw new IllegalArgumentException(NO_DURATION);
    }
  }

  /** The form of .NET's TimeSpan: {@code [days.]hours:minutes:seconds[.fraction]}. */
  private static Duration clock(String text) {
    Matcher parts =
        Pattern.compile("(?:(\\d+)\\.)?(\\d\\d?):([0-5]?\\d):([0-5]?\\d(?:\\.\\d+)?)")
            .matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(NO_DURATION);
    }
    if (Integer.parseInt(parts.group(2)) > 23) {
      // .NET reads 24:00:00 as 24 days, and most people as 24 hours.
      throw new IllegalArgumentException("has more than 23 hours; write 36h or 1.12:00:00");
    }
    return amount(parts.group(1) == null ? "0" : parts.group(1), 86_400 * SECOND)
        .plus(amount(parts.group(2), 3600 * SECOND))
        .plus(amount(parts.group(3), 60 * SECOND))
        .plus(amount(parts.group(4), SECOND));
  }

  private static Duration withUnits(String text) {
    Duration total = Duration.ZERO;
    int at = 0;
    while (at < text.length()) {
      int start = at;
      while (at < text.length() && isPartOfNumber(text.charAt(at))) {
        at++;
      }
      String number = text.substring(start, at);
      if (number.length() == text.length()) {
        if (amount(number, SECOND).isZero()) {
          return Duration.ZERO;
        }
        throw new IllegalArgumentException("has no unit; write " + text + "s or " + text + "ms");
      }
      start = at;
      while (at < text.length() && !isPartOfNumber(text.charAt(at))) {
        at++;
      }
      total = total.plus(amount(number, nanosPer(text.substring(start, at).strip())));
    }
    return total;
  }

  private static boolean isPartOfNumber(char c) {
    return c == '.' || (c >= '0' && c <= '9');
  }

  private static long nanosPer(String unit) {
    return switch (unit) {
      case "ns" -> 1;
      case "us", "µs" -> 1000;
      case "ms", "millis", "millisecond", "milliseconds" -> 1_000_000;
      case "s", "sec", "second", "seconds" -> SECOND;
      case "m", "min", "minute", "minutes" -> 60 * SECOND;
      case "h", "hour", "hours" -> 3600 * SECOND;
      case "d", "day", "days" -> 86_400 * SECOND;
      default -> throw new IllegalArgumentException(NO_DURATION);
    };
  }

  private static Duration amount(String number, long nanosPerUnit) {
    BigInteger[] parts =
        new BigDecimal(number)
            .multiply(BigDecimal.valueOf(nanosPerUnit))
            .toBigIntegerExact()
            .divideAndRemainder(BigInteger.valueOf(SECOND));
    return Duration.ofSeconds(parts[0].longValueExact(), parts[1].longValueExact());
  }

  /** Writes a duration exactly, in a form that {@link #parse} reads. */
  public static String format(Duration duration) {
    if (duration.isNegative()) {
      return "-" + format(duration.negated());
    }
    long[] counts = {
      duration.toDays(),
      duration.toHoursPart(),
      duration.toMinutesPart(),
      duration.toSecondsPart(),
      duration.toMillisPart(),
      duration.toNanosPart() % 1_000_000
    };
    String[] units = {"d", "h", "m", "s", "ms", "ns"};
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < units.length; i++) {
      if (counts[i] > 0) {
        text.append(counts[i]).append(units[i]);
      }
    }
    return text.isEmpty() ? "0s" : text.toString();
  }
}
