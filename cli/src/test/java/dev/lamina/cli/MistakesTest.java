package dev.lamina.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands on local files say of a mistyped word or a broken file. */
class MistakesTest {
  private Shell shell;

  @BeforeEach
  void openShell(@TempDir Path folder) {
    shell = new Shell(folder);
  }

  @Test
  void explainGivesEveryLayerOrANearMiss() throws IOException {
    shell.write("appsettings.json", "{\"db\": {\"maxSize\": 10}}");
    shell.write("appsettings.Staging.yaml", "db:\n  max-size: 20");
    assertThat(shell.run("explain", "db.max-size", "--environment=Staging").ok())
        .isEqualTo(
            "db:maxSize = 20\n  * 20  appsettings.Staging.yaml:2\n    10  appsettings.json:1\n");
    Shell.Result typo = shell.run("explain", "db:maxSzie");
    typo.failed(1);
    assertThat(typo.out()).contains("did you mean db:maxSize?");
  }

  @Test
  void diffListsWhatDiffersWithSecretsMasked() throws IOException {
    shell.write("appsettings.json", "{\"same\": 1, \"size\": 1, \"password\": \"one\"}");
    shell.write(
        "appsettings.Staging.json", "{\"size\": 2, \"password\": \"two\", \"debug\": true}");
    assertThat(shell.run("diff", "Staging", "Production").ok())
        .isEqualTo(
            """
            KEY       Staging  Production
            debug     true     (not set)
            password  ******   ******
            size      2        1
            """);
    assertThat(shell.run("diff", "Stagin1", "Production").err()).contains("Stagin1 has no file");
  }

  @Test
  void checkReportsEveryBrokenFile() throws IOException {
    shell.write("appsettings.json", "{\n\"a\": }");
    shell.write("db.ini", "[db");
    assertThat(shell.run("check", "--source=db.ini", "--source=none.yaml").failed(1))
        .contains("appsettings.json:2", "db.ini:1", "none.yaml");
    assertThat(shell.run("show").failed(1)).startsWith("appsettings.json:2");
  }

  @Test
  void checkReportsAPlaceholderCycle() throws IOException {
    shell.write("appsettings.json", "{\"a\": \"${b}\", \"b\": \"${a}\"}");
    assertThat(shell.run("check").failed(1)).contains("appsettings.json:1", "a -> b");
  }

  @Test
  void badUsageExitsWithTwoAndSuggests() {
    assertThat(shell.run("shw").failed(2)).contains("did you mean show");
    assertThat(shell.run("show", "--enviroment=Staging").failed(2))
        .contains("did you mean --environment");
    assertThat(shell.run("show", "--reveal", "--pid=" + ProcessHandle.current().pid()).failed(2))
        .contains("local files only");
    assertThat(shell.run("set", "a", "1").failed(2)).contains("--pid or --url");
  }
}
