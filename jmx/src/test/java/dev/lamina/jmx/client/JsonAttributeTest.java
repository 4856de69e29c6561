package dev.lamina.jmx.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonAttributeTest {
  private record FixedReply(String json) implements RemoteMBeans {
    @Override
    public List<String> read(String type, String attribute) {
      return List.of(json);
    }

    @Override
    public String call(String type, String operation, String... arguments) {
      throw new SecurityException();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"pin\": planted}",
        "{\"pin\": \"planted",
        "{} planted",
        "{\"planted\": \"1\", \"planted\": \"2\"}",
        "\"planted\"",
        ""
      })
  void aBadReplyIsRefusedWithoutBeingQuoted(String json) {
    assertThatThrownBy(() -> JsonAttribute.read(new FixedReply(json)))
        .isExactlyInstanceOf(IOException.class)
        .hasMessage("the JVM's Json attribute is not a JSON object; use that JVM's own lamina.jar")
        .hasNoCause();
  }

  @Test
  void aNumberIsRefusedAndNotRounded() {
    assertThatThrownBy(() -> JsonAttribute.read(new FixedReply("{\"price\": 12.50}")))
        .hasMessageContaining("a value is not text");
  }

  @Test
  void aKeyMayBeLongerThanJacksonAllowsByDefault() throws IOException {
    String key = "k".repeat(60_000);
    assertThat(JsonAttribute.read(new FixedReply("{\"" + key + "\": \"1\"}")).text(key))
        .isEqualTo("1");
  }
}
