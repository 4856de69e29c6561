package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.Config;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each text starts a shape over and over. A scanner that went back would run for hours. */
class MaskingLargeValuesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a",
        " ",
        "@",
        "a:",
        "a:b@",
        "://",
        "x://a:1?b=@",
        "/hooks",
        "jdbc:oracle:",
        "eyJ",
        "token ",
        "-----BEGIN ",
        "name=",
        "pwd=",
        "pwd={",
        "pwd=\"\"\"",
        "name\" ",
        " --flag",
        "mysql -p",
        "<name>",
        "${",
        "${a:"
      })
  void aSecretIsFoundAfterAMebibyteOfNearMisses(String unit) {
    String value = unit.repeat((1 << 20) / unit.length()) + ";password=MARK";
    Config config = ConfigBuilder.empty().map(Map.of("text", value)).build();
    assertThat(config.explain("text").value().orElseThrow().endsWith("******")).isTrue();
  }
}
