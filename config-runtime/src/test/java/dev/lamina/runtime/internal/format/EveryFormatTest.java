package dev.lamina.runtime.internal.format;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/** What holds for all formats, shown on a folder that has the same settings in each. */
class EveryFormatTest {
  static final List<String> FORMATS =
      List.of("json", "yaml", "toml", "properties", "ini", "env", "xml", "config");

  private static String sample(String extension) throws IOException {
    try (var in = EveryFormatTest.class.getResourceAsStream("/formats/same/shop." + extension)) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    }
  }

  @ParameterizedTest
  @FieldSource("FORMATS")
  void theSameSettingsGiveTheSameTree(String extension) throws IOException {
    var parsed = Parsed.of(extension, sample(extension));
    assertThat(parsed.faults()).isEmpty();
    assertThat(parsed.values())
        .hasSize(17)
        .containsEntry("db:pool:maxsize", "20")
        .isEqualTo(Parsed.of("json", sample("json")).values());
  }

  @ParameterizedTest
  @FieldSource("FORMATS")
  void lineEndsAndEncodingChangeNeitherValuesNorLines(String extension) throws IOException {
    String text = sample(extension);
    var expected = Parsed.of(extension, text).entries();
    assertThat(Parsed.of(extension, "\uFEFF" + text.replace("\n", "\r")).entries())
        .isEqualTo(expected);
    assertThat(Parsed.of(extension, text.replace("\n", "\r\n").getBytes(UTF_16), null).entries())
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "json,// c",
    "yml,# c",
    "toml,# c",
    "properties,! c",
    "ini,; c",
    "env,# c",
    "xml,<!-- c -->",
    "config,<?xml version=\"1.0\"?>"
  })
  void emptyAndCommentOnlyFilesAreEmptyLayers(String extension, String comment) {
    for (String text : List.of("", "\uFEFF", " \r\n\t\n", comment, "\n" + comment + "\n")) {
      assertThat(Parsed.of(extension, text).documents()).containsExactly("");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "json|{\"a\": \"%s\"}",
        "json|{\"a\": %s}",
        "yaml|a: %s",
        "yaml|a: \"%s\"",
        "yaml|a: [%s]",
        "toml|a = %s",
        "toml|a = \"%s\"",
        "toml|a = [%s]",
        "toml|%s",
        "properties|a=%s\\u",
        "ini|%s",
        "env|A=\"%s\"",
        "xml|<r><a>%s</a></r>",
        "xml|<r a=\"%s\"/>"
      })
  void noProblemQuotesAValue(String extension, String pattern) {
    int problems = 0;
    for (String mark :
        "\" ' \\ \\u \\x & &# * ! !! !< % @ ` | > < </ <? <! <!-- { [ ] ${ \0 \7 \t \n"
            .split(" ", -1)) {
      for (String value : List.of(mark + "CANARY", "CANARY" + mark, mark + "CANARY;" + mark)) {
        var parsed = Parsed.of(extension, pattern.replace("%s", value));
        problems += parsed.faults().size();
        assertThat(parsed.faults().toString()).doesNotContainIgnoringCase("canary");
      }
    }
    assertThat(problems).isPositive();
  }

  @ParameterizedTest
  @FieldSource("FORMATS")
  void aCutOrDamagedFileGivesATreeOrALocatedError(String extension) throws IOException {
    byte[] whole = sample(extension).getBytes(UTF_8);
    var random = new Random(1);
    for (int i = 0; i < whole.length; i += 3) {
      FormatFuzzer.check(extension, Arrays.copyOf(whole, i));
      byte[] damaged = whole.clone();
      damaged[i] = (byte) random.nextInt(256);
      FormatFuzzer.check(extension, damaged);
    }
  }
}
