package dev.lamina.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.Config;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class MaskingTableTest {
  static Stream<Arguments> secret() throws IOException {
    return rows("/masking/secret.txt");
  }

  static Stream<Arguments> harmless() throws IOException {
    return rows("/masking/harmless.txt");
  }

  private static Stream<Arguments> rows(String resource) throws IOException {
    try (InputStream in = MaskingTableTest.class.getResourceAsStream(resource)) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isEmpty() && !line.startsWith("#"))
          .map(line -> line.replace("\\n", "\n").split(" = ?", 2))
          .map(row -> Arguments.of(row[0].replace("__", ":"), row.length > 1 ? row[1] : "MARK"));
    }
  }

  private static String shown(String key, String value) {
    Config config = ConfigBuilder.empty().map(Map.of(key, value)).build();
    return config.explain(key).value().orElseThrow();
  }

  @ParameterizedTest
  @MethodSource("secret")
  void aSecretIsMasked(String key, String value) {
    assertThat(value).containsIgnoringCase("mark");
    assertThat(shown(key, value)).contains("******").doesNotContainIgnoringCase("mark");
  }

  @ParameterizedTest
  @MethodSource("harmless")
  void aHarmlessValueIsShown(String key, String value) {
    assertThat(shown(key, value)).isEqualTo(value);
  }
}
