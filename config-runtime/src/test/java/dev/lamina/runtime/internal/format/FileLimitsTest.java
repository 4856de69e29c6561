package dev.lamina.runtime.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.runtime.internal.keys.Limits;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileLimitsTest {
  private static final String KEYS = "limit of 1,000,000 keys";

  @TempDir Path folder;

  @Test
  void aFileMayHave16MiB() {
    byte[] content = new byte[Limits.FILE_BYTES + 1];
    assertThat(Parsed.of("json", content, null).errors()).contains("limit of 16 MiB");
    assertThat(Parsed.of("ini", "a=" + "x".repeat(Limits.FILE_BYTES - 2)).entries()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "json|%s|{\"a\":|1|}",
        "yaml|%s|`{a: `|1|}",
        "yaml|&x %s|`{a: `|1|}",
        "xml|<r>%s</r>|<a>|1|</a>"
      })
  void nestingMayHave64Levels(
      String extension, String file, String open, String value, String close) {
    IntFunction<Parsed> nested =
        n ->
            Parsed.of(
                extension, file.replace("%s", open.repeat(n) + " " + value + close.repeat(n)));
    assertThat(nested.apply(64).entries()).singleElement().matches(e -> e.key().depth() == 64);
    assertThat(nested.apply(65).errors()).startsWith("a:1: ").contains("limit of 64 levels");
    assertThat(nested.apply(50_000).errors()).contains("limit of 64 levels");
  }

  @ParameterizedTest
  @CsvSource({"properties,a.", "toml,a.", "ini,a:", "env,A__"})
  void aFlatKeyMayHave64Levels(String extension, String level) {
    assertThat(Parsed.of(extension, level.repeat(63) + "a=1").entries()).hasSize(1);
    assertThat(Parsed.of(extension, level.repeat(64) + "a=1").errors())
        .contains("limit of 64 levels");
  }

  @Test
  void bombsAreRefusedAndALongValueIsReadInASmallHeap() throws Exception {
    assertThat(
            run(
                "-Xmx256m",
                "aliases.yaml",
                "merges.yaml",
                "text.yaml",
                "anchors.yaml",
                "keys.ini",
                "placeholders.ini",
                "repeats.ini",
                "token.yaml",
                "value.yaml"))
        .satisfiesExactly(
            aliases -> assertThat(aliases).contains(KEYS),
            merges -> assertThat(merges).contains(KEYS),
            text -> assertThat(text).contains("limit of 32 MiB"),
            anchors -> assertThat(anchors).contains("limit of 500,000 keys"),
            keys -> assertThat(keys).contains(KEYS),
            placeholders -> assertThat(placeholders).contains("limit of 1 MiB"),
            repeats -> assertThat(repeats).contains("set twice"),
            token -> assertThat(token).contains("a:1: ", "limit of 4 MiB"),
            value -> assertThat(value).isEqualTo("value.yaml 3 "));
  }

  @Test
  void tomlIsReadOrRefusedInASmallHeap() throws Exception {
    assertThat(run("-Xmx256m", "keys.toml", "items.toml", "most.toml", "value.toml"))
        .satisfiesExactly(
            keys -> assertThat(keys).contains("limit of 500,000"),
            items -> assertThat(items).contains("limit of 500,000"),
            most -> assertThat(most).isEqualTo("most.toml 100000 "),
            value -> assertThat(value).isEqualTo("value.toml 1 "));
  }

  @Test
  @Tag("slow")
  void everyFormatRefusesTooManyKeysInASmallHeap() throws Exception {
    assertThat(run("-Xmx256m", "keys.json", "keys.yaml", "keys.properties", "keys.env", "keys.xml"))
        .hasSize(5)
        .allSatisfy(outcome -> assertThat(outcome).contains(KEYS));
  }

  @Test
  void plainJsonLoadsNoOtherFormat() throws Exception {
    assertThat(run("-verbose:class", "small.json"))
        .anyMatch(line -> line.contains("format.JsonParser "))
        .noneMatch(
            line ->
                line.matches(
                    ".*(snakeyaml|tomlj|javax\\.xml|format\\.(Yaml|Toml|Xml|Ini|Dotenv|Prop|Enc)).* source: .*"));
  }

  private List<String> run(String option, String... files) throws Exception {
    Path output = folder.resolve("output");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(option, "-cp", System.getProperty("java.class.path")));
    command.add(SmallHeap.class.getName());
    command.addAll(List.of(files));
    Process jvm =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(jvm.waitFor(5, TimeUnit.MINUTES)).isTrue();
      assertThat(jvm.exitValue()).as(Files.readString(output)).isZero();
      return Files.readAllLines(output);
    } finally {
      jvm.destroyForcibly();
    }
  }
}
