package dev.lamina.runtime.internal.bind;

import java.io.File;
import java.lang.reflect.InvocationTargetException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Currency;
import java.util.Locale;
import java.util.TimeZone;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Conversions to the JDK's value types. Their own messages quote the text, so none is passed on.
 */
final class JdkValues {
  private JdkValues() {}

  /** Returns a valid value to show as the remedy, or null for a type that is not handled here. */
  static @Nullable String example(Class<?> type) {
    return switch (type.getName()) {
      case "java.math.BigDecimal" -> "12.50";
      case "java.math.BigInteger" -> "1500";
      case "java.net.URI", "java.net.URL" -> "https://example.com/path";
      case "java.nio.file.Path", "java.io.File" -> "data/in.csv";
      case "java.nio.charset.Charset" -> "UTF-8";
      case "java.util.UUID" -> "123e4567-e89b-12d3-a456-426614174000";
      case "java.util.Locale" -> "en-US";
      case "java.util.Currency" -> "EUR";
      case "java.util.regex.Pattern" -> "[a-z]+";
      case "java.time.ZoneId", "java.util.TimeZone" -> "Europe/Stockholm";
      case "java.time.ZoneOffset" -> "+02:00";
      case "java.time.Instant" -> "2026-01-31T09:00:00Z";
      case "java.time.LocalDate" -> "2026-01-31";
      case "java.time.LocalTime" -> "09:00";
      case "java.time.LocalDateTime" -> "2026-01-31T09:00";
      case "java.time.OffsetTime" -> "09:00+02:00";
      case "java.time.OffsetDateTime" -> "2026-01-31T09:00+02:00";
      case "java.time.ZonedDateTime" -> "2026-01-31T09:00+01:00[Europe/Stockholm]";
      case "java.time.Period" -> "P1M15D";
      case "java.time.Year" -> "2026";
      case "java.time.YearMonth" -> "2026-01";
      case "java.time.MonthDay" -> "--01-31";
      default -> null;
    };
  }

  static Object convert(Class<?> type, String text) {
    try {
      return parse(type, text);
    } catch (Exception | StackOverflowError e) {
      throw new IllegalArgumentException(
          "is not a valid " + type.getSimpleName() + "; write it like " + example(type));
    }
  }

  private static Object parse(Class<?> type, String text) throws Exception {
    if (text.isEmpty() && type != Pattern.class) {
      throw new IllegalArgumentException();
    }
    return switch (type.getSimpleName()) {
      case "BigDecimal" -> new BigDecimal(bounded(text));
      case "BigInteger" -> new BigInteger(bounded(text));
      case "URI" -> new URI(text);
      case "URL" -> new URI(text).toURL();
      case "Path" -> Path.of(text);
      case "File" -> new File(text);
      case "Charset" -> Charset.forName(text);
      case "UUID" -> uuid(text);
      case "Locale" -> new Locale.Builder().setLanguageTag(text.replace('_', '-')).build();
      case "Currency" -> Currency.getInstance(text);
      case "Pattern" -> Pattern.compile(text);
      case "ZoneId" -> ZoneId.of(text);
      // Without normalizing, UTC+2 would silently become GMT.
      case "TimeZone" -> TimeZone.getTimeZone(ZoneId.of(text).normalized());
      case "ZoneOffset" -> ZoneOffset.of(text);
      default -> temporal(type, text);
    };
  }

  /** Parsing a number takes time that grows with the square of its length. */
  private static String bounded(String number) {
    if (number.length() > 10_000) {
      throw new IllegalArgumentException();
    }
    return number;
  }

  /** The JDK also takes 1-1-1-1-1, and pads it. */
  private static UUID uuid(String text) {
    UUID uuid = UUID.fromString(text);
    if (!uuid.toString().equalsIgnoreCase(text)) {
      throw new IllegalArgumentException();
    }
    return uuid;
  }

  private static Object temporal(Class<?> type, String text)
      throws NoSuchMethodException, IllegalAccessException, InvocationTargetException {
    return type.getMethod("parse", CharSequence.class).invoke(null, text);
  }
}
