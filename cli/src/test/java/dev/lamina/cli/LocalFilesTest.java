package dev.lamina.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.runtime.internal.keys.Key;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code show}, {@code explain}, {@code diff} and {@code check} without an app. */
class LocalFilesTest {
  private Shell shell;

  @BeforeEach
  void openShell(@TempDir Path folder) throws Exception {
    shell = new Shell(folder);
    shell.write(
        "appsettings.json",
        """
        {"db": {"price": 12.50, "password": "planted",
        "hosts": ["a", "b"], "spare": []}}
        """);
    shell.write("appsettings.Staging.yaml", "db:\n  price: 20\n  password: other");
  }

  @Test
  void showNamesTheSourceOfEachValue() {
    shell.variables.put("DB__HOSTS__1", "c");
    assertThat(shell.run("show", "db", "--", "--db:price=3").ok())
        .isEqualTo(
            """
            KEY          VALUE   SOURCE
            db:price     3       argument --db:price
            db:password  ******  appsettings.json:1
            db:hosts:0   a       appsettings.json:2
            db:hosts:1   c       variable DB__HOSTS__1
            db:spare     []      appsettings.json:2
            """);
  }

  @Test
  void jsonKeepsNumbersAsWrittenAndMasksSecrets() {
    assertThat(shell.run("show", "db", "--format", "json").ok())
        .isEqualTo(
            """
            {
              "db": {
                "price": "12.50",
                "password": "******",
                "hosts": [
                  "a",
                  "b"
                ],
                "spare": []
              }
            }
            """);
  }

  @Test
  void flatLeavesOutEmptyLists() {
    assertThat(shell.run("show", "db", "--format", "flat", "--reveal").ok())
        .isEqualTo(
            """
            {
              "db:price": "12.50",
              "db:password": "planted",
              "db:hosts:0": "a",
              "db:hosts:1": "b"
            }
            """);
  }

  @Test
  void jsonEscapesTerminalCodesAndPutsChildrenBesideAValue() {
    assertThat(shell.run("show", "a", "--format=json", "--", "--a=\u009b\u202e\"", "--a:b=1").ok())
        .isEqualTo("{\n  \"a\": \"\\u009b\\u202e\\\"\",\n  \"a:b\": \"1\"\n}\n");
  }

  @Test
  void explainListsTheWinnerFirst() {
    assertThat(shell.run("explain", "DB.Price", "--environment=Staging").ok())
        .isEqualTo(
            """
            db:price = 20
              * 20     appsettings.Staging.yaml:2
                12.50  appsettings.json:1
            """);
  }

  @Test
  void aKeyThatIsNotSetGetsANearMiss() {
    Shell.Result explained = shell.run("explain", "db:prise");
    assertThat(explained.status()).isEqualTo(1);
    assertThat(explained.out()).contains("db:prise is not set", "did you mean db:price?");
    assertThat(shell.run("show", "db:host").failed(1)).contains("did you mean db:hosts?");
  }

  @Test
  void diffMasksASecretOnBothSides() {
    assertThat(shell.run("diff", "Staging", "Production").ok())
        .isEqualTo(
            """
            KEY          Staging  Production
            db:password  ******   ******
            db:price     20       12.50
            """);
  }

  @Test
  void diffWarnsOfAnEnvironmentWithoutAFile() {
    assertThat(shell.run("diff", "Test", "Production"))
        .isEqualTo(
            new Shell.Result(
                0,
                "Test and Production get the same values.\n",
                "lamina: Test has no file of its own\n"));
  }

  @Test
  void checkReportsEveryBrokenFileWithoutQuotingIt() throws IOException {
    shell.write("appsettings.json", "{\n\"pin\": planted}");
    shell.write("db.ini", "[db");
    Shell.Result result = shell.run("check", "--source=db.ini");
    assertThat(result.failed(1))
        .contains("appsettings.json:2", "db.ini:1")
        .doesNotContain("planted");
    assertThat(result.out()).endsWith("2 errors, 0 warnings\n");
  }

  @Test
  void aWarningAboutLevelsFailsOnlyAStrictCheck() {
    shell.agentKeysCheck =
        (snapshot, binder) -> binder.warn(snapshot.node(Key.of("db:price")), "is odd");
    Shell.Result result = shell.run("check");
    assertThat(result.ok()).isEqualTo("Production: 5 keys, 0 errors, 1 warning\n");
    assertThat(result.err()).contains("appsettings.json:1: warning: db:price: is odd");
    assertThat(shell.run("check", "--strict").failed(1)).contains("db:price: is odd");
  }
}
