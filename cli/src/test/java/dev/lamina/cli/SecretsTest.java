package dev.lamina.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecretsTest {
  private static final String FILE = "home/.lamina/secrets/shop/secrets.json";

  private Shell shell;

  @BeforeEach
  void openShell(@TempDir Path folder) throws Exception {
    shell = new Shell(folder);
    shell.write("appsettings.json", "{\"Lamina:SecretsId\": \"shop\"}");
  }

  @Test
  void initAddsAnIdAndKeepsTheRestOfTheFile() throws IOException {
    Path settings = shell.write("appsettings.json", "// mine\n{\n  \"price\": 12.50\n}");
    assertThat(shell.run("secrets", "list").failed(1)).contains("run `lamina secrets init`");
    assertThat(shell.run("secrets", "init").ok()).startsWith("Added Lamina:SecretsId to ");
    assertThat(Files.readString(settings))
        .matches("// mine\n\\{\n  \"Lamina:SecretsId\": \"[-0-9a-f]{36}\",\n  \"price\": 12.50\n}");
  }

  @Test
  void aPipedSecretIsStoredListedAndRemoved() {
    shell.stdin = "two words\n".getBytes(UTF_8);
    assertThat(shell.run("secrets", "set", "db:pin").ok()).isEqualTo("Stored db:pin\n");
    assertThat(shell.run("secrets", "list").ok()).isEqualTo("db:pin = ******\n");
    assertThat(shell.run("secrets", "list", "--reveal").ok()).isEqualTo("db:pin = two words\n");
    assertThat(shell.run("secrets", "remove", "DB.PIN").ok()).isEqualTo("Removed DB.PIN\n");
    assertThat(shell.run("secrets", "remove", "db:pin").failed(1)).contains("db:pin is not stored");
    assertThat(shell.folder.resolve(FILE)).hasContent("{}");
  }

  @Test
  void aPipedSecretIsReadLikeAFileOrRefused() {
    for (Charset encoding : List.of(UTF_8, UTF_16LE)) {
      shell.stdin = "\uFEFFGrüße\r\n".getBytes(encoding);
      shell.run("secrets", "set", "pin").ok();
      assertThat(shell.run("secrets", "list", "--reveal").ok()).isEqualTo("pin = Grüße\n");
    }
    for (String other : List.of("Süß\r\n", "two\0parts")) {
      shell.stdin = other.getBytes(ISO_8859_1);
      assertThat(shell.run("secrets", "set", "pin").failed(1))
          .isEqualTo("lamina: the piped value is not Unicode text; give it as UTF-8\n");
    }
    assertThat(shell.run("secrets", "list", "--reveal").ok()).isEqualTo("pin = Grüße\n");
  }

  @Test
  void theFileThatTheReleaseWroteOpensWhole() throws IOException {
    String released;
    try (var in = getClass().getResourceAsStream("secrets-0.1.0.json")) {
      released = new String(in.readAllBytes(), UTF_8);
    }
    Path file = shell.write(FILE, released);
    assertThat(shell.run("secrets", "list", "--reveal").ok().lines())
        .containsExactly(
            "db = both",
            "db:password = p\"w\\${x}",
            "price = 12.50",
            "tls:key = one\\ntwo\\u001b",
            "hosts:a.b:0 = Åse",
            "empty = ");

    shell.run("secrets", "set", "price", "12.50").ok();
    assertThat(Files.readString(file)).isEqualTo(released);
  }

  @Test
  void aFileThatWasEditedByHandLosesNoValue() throws IOException {
    Path file =
        shell.write(FILE, "// mine\n{\"db\": {\"pin\": 12.50, \"big\": 1e3, \"on\": true,},}");
    shell.run("secrets", "set", "other", "x").ok();
    assertThat(file)
        .hasContent(
            """
            {
              "db:pin": "12.50",
              "db:big": "1e3",
              "db:on": "true",
              "other": "x"
            }
            """);
  }

  @Test
  void aBrokenFileIsNeitherQuotedNorReplacedUntilItIsCleared() throws IOException {
    Path file = shell.write(FILE, "{\n\"pin\": planted}");
    assertThat(shell.run("secrets", "set", "a", "b").failed(1))
        .contains("secrets.json:2")
        .doesNotContain("planted");
    assertThat(file).hasContent("{\n\"pin\": planted}");
    shell.run("secrets", "clear").ok();
    assertThat(file).hasContent("{}");
  }
}
