package dev.lamina.runtime.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFormatTest {
  private static Parsed json(String text) {
    return Parsed.of("json", text);
  }

  @Test
  void valuesStayAsWritten() {
    assertThat(
            json("{\"a\": 12.50, \"b\": 1E3, \"c\": -0, \"d\": true, \"e\": \"\\u00e9\\n\\/\"}")
                .tree())
        .containsExactly("a=12.50", "b=1E3", "c=-0", "d=true", "e=é\n/");
  }

  @Test
  void nullRemovesAndListsKeepTheirIndexes() {
    assertThat(json("{\"a\": null, \"b\": {}, \"c\": [[], null, \"x\"]}").tree())
        .containsExactly("-a", "c[]", "c:0[]", "-c:1", "c:2=x");
  }

  @Test
  void commentsAndTrailingCommasAreAllowed() {
    assertThat(json("/* a\n */{ // b\n\"a\": [\"/* x */\",],}").tree())
        .containsExactly("a[]", "a:0=/* x */");
  }

  @Test
  void valuesKnowTheirLines() {
    assertThat(json("{\r\n\"a\":\r1,\n\"b\": [\n2]}").lines())
        .containsExactly("a@2", "b@4", "b:0@5");
  }

  @Test
  void aRepeatedKeyNamesBothLines() {
    assertThat(json("{\"db:user\": 1,\n\"DB\": {\"user\": 2}}").errors()).contains("a:1", "a:2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\n[1]",
        "\n\"x\"",
        "{\n'a': 1}",
        "{\"a\": 1\n\"b\": 2}",
        "{}\n}",
        "{\n/*",
        "{\"a\":\nTrue}",
        "{\"a\":\n\"C:\\dir\"}",
        "{\"a\":\n"
      })
  void mistakesNameTheirLine(String text) {
    assertThat(json(text).errors()).startsWith("a:2: ");
  }
}
