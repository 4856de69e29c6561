package dev.lamina.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.lamina.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code check}, {@code init} and {@code schema} with {@code --app}. */
class AppFieldsTest {
  private static final String SHOP =
      """
      import dev.lamina.*;
      import java.math.BigDecimal;
      import java.util.*;

      public class Shop {
        record Price(@Default("12.50") BigDecimal net, @Default("100") BigDecimal most) {}
        record Range(int low, int high) {}

        @Setting("price") static Price price;
        @Setting("port") static short port;
        @Setting("ratio") static float ratio = 0.1f;
        @Setting("pin") @Secret static String pin = "planted";
        @Setting("ranges") static Map<Integer, Range> ranges = Map.of(7, new Range(1, 2));
      }
      """;

  @TempDir static Path classes;
  private static String app;
  private Shell shell;

  @BeforeEach
  void openShell(@TempDir Path folder) throws Exception {
    shell = new Shell(folder);
  }

  @BeforeAll
  static void compileApp() throws Exception {
    Path source = Files.writeString(classes.resolve("Shop.java"), SHOP);
    Path api = Path.of(Setting.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", api.toString(), source.toString()))
        .isZero();
    app = "--app=" + classes;
  }

  @Test
  void initWritesDefaultsAsTheyWereWritten() {
    Shell.Result result = shell.run("init", app, "--output", "-");
    assertThat(result.ok())
        .isEqualTo(
            """
            {
              "price": {
                "net": 12.50,
                "most": 100
              },
              "port": null,
              "ratio": 0.1,
              "ranges": {
                "7": {
                  "low": 1,
                  "high": 2
                }
              }
            }
            """);
    assertThat(result.err().lines())
        .containsExactly(
            "port is required; fill it in",
            "pin is or holds a secret, and is left out; see `lamina secrets --help`");
  }

  @Test
  void initNeitherSetsNorRemovesASecretOfTheJar(@TempDir Path resources) throws IOException {
    Files.writeString(
        resources.resolve("appsettings.yaml"),
        "{pin: MARK, ranges: {1: {low: 1, high: 2, logins: [{user: a, password: MARK}]}}}");

    assertThat(shell.run("init", app, "--app=" + resources, "--output", "-").ok())
        .contains("\"low\"")
        .doesNotContain("pin", "logins", "MARK");
  }

  @Test
  void initWritesNothingAroundASecretOrBehindOne(@TempDir Path other) throws IOException {
    Path source =
        Files.writeString(
            other.resolve("Bank.java"),
            """
            import dev.lamina.*;
            import java.util.*;
            public class Bank {
              record Login(String user, @Secret String pin) {}
              @Setting("main") static Login main = Optional.of(new Login("a", "b")).get();
              @Setting("all") static List<Login> all = List.of();
              @Setting("arguments") static List<String> arguments = List.of("--password", "MARK");
              @Setting("code") @Secret @Default("${other}") static String code;
              @Setting("other") static String other = "MARK";
              @Setting("size") static int size = 1;
            }
            """);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    System.getProperty("java.class.path"),
                    source.toString()))
        .isZero();

    assertThat(shell.run("init", "--app=" + other, "--output", "-").ok())
        .isEqualToIgnoringWhitespace("{\"size\": 1}");
  }

  @Test
  void initNeverOverwrites() throws IOException {
    Path file = shell.write("appsettings.json", "mine");
    assertThat(shell.run("init", app, "--dir=" + shell.folder).failed(1))
        .contains("exists, and is left as it is");
    assertThat(file).hasContent("mine");
  }

  @Test
  void whatInitWritesPassesCheckOnceItIsFilledIn() {
    shell.run("init", app, "--dir=" + shell.folder).ok();
    assertThat(shell.run("check", app).failed(1)).contains("port: is required");
    assertThat(shell.run("check", app, "--", "--port=80").ok())
        .endsWith("5 fields, 0 errors, 0 warnings\n");
  }

  @Test
  void checkReportsEveryFieldAtOnce() throws IOException {
    shell.write("appsettings.json", "{\"port\": 70000,\n\"ratio\": \"x\"}");
    assertThat(shell.run("check", app).failed(1))
        .contains("appsettings.json:1: port:", "appsettings.json:2: ratio:");
  }

  @Test
  void showMasksWhatTheAppMarksSecret() throws IOException {
    shell.write("appsettings.json", "{\"pin\": \"planted\"}");
    assertThat(shell.run("show", "pin", app, "--format=flat").ok())
        .isEqualTo("{\n  \"pin\": \"******\"\n}\n");
  }

  @Test
  void schemaGivesTypesBoundsDefaultsAndOtherSpellings() throws IOException {
    String text = shell.run("schema", app).ok();
    assertThat(text).contains("\"default\": 12.50,", "\"default\": 100,").doesNotContain("planted");

    JsonNode schema = new ObjectMapper().readTree(text);
    assertThat(schema.at("/type")).hasToString("[\"object\"]");
    assertThat(schema.at("/properties/port/type")).hasToString("[\"integer\",\"string\",\"null\"]");
    assertThat(schema.at("/properties/port/maximum")).hasToString("32767");
    assertThat(schema.at("/properties/ranges/additionalProperties/properties").fieldNames())
        .toIterable()
        .containsExactly("low", "high");
    assertThat(schema.at("/patternProperties").properties())
        .filteredOn(spelling -> "PORT".matches(spelling.getKey()))
        .map(spelling -> spelling.getValue().get("$ref").asText())
        .containsExactly("#/properties/port");
  }
}
