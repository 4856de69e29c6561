package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.lamina.ByteSize;
import dev.lamina.Config;
import dev.lamina.ConfigException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneId;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TimeZone;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ConversionTest {
  enum Mode {
    READ_ONLY,
    READ_WRITE
  }

  static Stream<Arguments> good() {
    return Stream.of(
        arguments(String.class, " as is ", " as is "),
        arguments(boolean.class, " YES ", "true"),
        arguments(Boolean.class, "off", "false"),
        arguments(boolean.class, "1", "true"),
        arguments(int.class, " 0123 ", "123"),
        arguments(int.class, "-2147483648", "-2147483648"),
        arguments(int.class, "0xFF", "255"),
        arguments(long.class, "+9223372036854775807", "9223372036854775807"),
        arguments(byte.class, "127", "127"),
        arguments(Short.class, "-5", "-5"),
        arguments(double.class, "1e3", "1000.0"),
        arguments(float.class, "0.1", "0.1"),
        arguments(char.class, " ", " "),
        arguments(Mode.class, "read-only", "READ_ONLY"),
        arguments(Mode.class, "ReadWrite", "READ_WRITE"),
        arguments(DayOfWeek.class, "monday", "MONDAY"),
        arguments(BigDecimal.class, "12.50", "12.50"),
        arguments(
            BigInteger.class, "123456789012345678901234567890", "123456789012345678901234567890"),
        arguments(Duration.class, "250ms", "PT0.25S"),
        arguments(Duration.class, "1h30m", "PT1H30M"),
        arguments(Duration.class, "1.5 s", "PT1.5S"),
        arguments(Duration.class, "PT5S", "PT5S"),
        arguments(Duration.class, "00:15:00", "PT15M"),
        arguments(Duration.class, "1.02:00:00.5", "PT26H0.5S"),
        arguments(Duration.class, "0", "PT0S"),
        arguments(Duration.class, "-2d", "PT-48H"),
        arguments(ByteSize.class, "10MB", "10MB"),
        arguments(ByteSize.class, "1.5 gib", "1536MiB"),
        arguments(ByteSize.class, "1024", "1KiB"),
        arguments(Instant.class, "2026-01-31T09:00:00Z", "2026-01-31T09:00:00Z"),
        arguments(LocalDate.class, "2026-01-31", "2026-01-31"),
        arguments(LocalTime.class, "09:30", "09:30"),
        arguments(Period.class, "P1M", "P1M"),
        arguments(ZoneId.class, "Europe/Stockholm", "Europe/Stockholm"),
        arguments(URI.class, "https://example.com/a", "https://example.com/a"),
        arguments(URL.class, "https://example.com/a", "https://example.com/a"),
        arguments(Path.class, " data ", "data"),
        arguments(
            UUID.class,
            "123E4567-e89b-12d3-a456-426614174000",
            "123e4567-e89b-12d3-a456-426614174000"),
        arguments(Pattern.class, "[a-z]+", "[a-z]+"),
        arguments(Charset.class, "utf8", "UTF-8"),
        arguments(Locale.class, "sv_SE", "sv_SE"));
  }

  @ParameterizedTest
  @MethodSource("good")
  void converts(Class<?> type, String text, String expected) {
    assertThat((Object) ConfigBuilder.of(Map.of("k", text)).get("k", type)).hasToString(expected);
  }

  static Stream<Arguments> bad() {
    return Stream.of(
        arguments(boolean.class, "fasle", "is not a boolean; write true or false"),
        arguments(boolean.class, "", "is not a boolean"),
        arguments(int.class, "1,5", "is not a whole number"),
        arguments(int.class, "1.0", "is not a whole number"),
        arguments(int.class, "2147483648", "is out of range; write a number from -2147483648"),
        arguments(long.class, "99999999999999999999", "is out of range"),
        arguments(byte.class, "128", "is out of range"),
        arguments(double.class, "1,5", "is not a number"),
        arguments(double.class, "5d", "is not a number"),
        arguments(float.class, "1e60", "is out of range"),
        arguments(char.class, "ab", "is not one character"),
        arguments(
            Mode.class,
            "read-onyl",
            "is not one of READ_ONLY, READ_WRITE; did you mean READ_ONLY?"),
        arguments(Duration.class, "30", "has no unit; write 30s or 30ms"),
        arguments(Duration.class, "1h30", "is not a duration"),
        arguments(Duration.class, "12:30", "is not a duration"),
        arguments(Duration.class, "24:00:00", "has more than 23 hours"),
        arguments(Duration.class, "99999999999999999d", "is not a duration"),
        arguments(ByteSize.class, "10M", "is not a valid ByteSize; write a number and a unit"),
        arguments(ByteSize.class, "0.5B", "is not a valid ByteSize"),
        arguments(
            LocalDate.class, "01/02/2026", "is not a valid LocalDate; write it like 2026-01-31"),
        arguments(TimeZone.class, "Europe/Stokholm", "is not a valid TimeZone"),
        arguments(UUID.class, "1-1-1-1-1", "is not a valid UUID"),
        arguments(Locale.class, "not a locale", "is not a valid Locale"),
        arguments(URL.class, "example.com", "is not a valid URL"),
        arguments(Pattern.class, "[", "is not a valid Pattern"));
  }

  @ParameterizedTest
  @MethodSource("bad")
  void refuses(Class<?> type, String text, String complaint) {
    assertThatThrownBy(() -> ConfigBuilder.of(Map.of("k", text)).get("k", type))
        .isInstanceOf(ConfigException.class)
        .hasMessageStartingWith("map: k: \"" + text + "\" " + complaint);
  }

  @Test
  void sizesCountInThousandsOrInPowersOfTwo() {
    assertThat(ByteSize.parse("10MB").bytes()).isEqualTo(10_000_000);
    assertThat(ByteSize.parse("1GiB").bytes()).isEqualTo(1 << 30);
  }

  @Test
  void theLocaleChangesNothing() {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      assertThat(ConfigBuilder.of(Map.of("k", "1.234")).get("k", double.class)).isEqualTo(1.234);
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void aTimeZoneKeepsItsOffset() {
    Config config = ConfigBuilder.of(Map.of("east", "UTC+2", "city", "Asia/Tokyo"));
    assertThat(config.get("east", TimeZone.class).getRawOffset()).isEqualTo(2 * 3_600_000);
    assertThat(config.get("city", TimeZone.class).getID()).isEqualTo("Asia/Tokyo");
  }

  @Test
  void arraysAndOptionalsInAMapAreTakenApart() {
    Config config =
        ConfigBuilder.of(
            Map.of(
                "n",
                new int[] {1, 2},
                "c",
                new char[] {'x'},
                "o",
                Optional.of(3),
                "e",
                Optional.empty()));
    assertThat(Rig.flat(config)).isEqualTo(Map.of("n:0", "1", "n:1", "2", "c", "x", "o", "3"));
  }
}
