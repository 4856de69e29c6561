package dev.lamina.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UsageTest {
  private Shell shell;

  @BeforeEach
  void openShell(@TempDir Path folder) throws Exception {
    shell = new Shell(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          shw                                | shw is not a command; did you mean show?
          show --enviroment=Staging          | --enviroment is not an option; did you mean --environment?
          explain                            | Missing required parameter: 'KEY'
          schema                             | --app is missing; name the app's jar
          status                             | name the JVM with --pid or --url; `lamina ps` lists those on this machine
          status --pid=                      | Invalid value for option '--pid': it is empty; give a PID or an APP of `lamina ps`
          attach --pid=                      | Invalid value for option '--pid': it is empty; give a PID or an APP of `lamina ps`
          status --pid=99999999999999999999  | Invalid value for option '--pid': it is too large for a pid; `lamina ps` lists the JVMs
          set a 1 --for 1m --persist         | a persisted override never expires; give --for or --persist
          level com.shop DEBUG --reset       | give LOGGER LEVEL with or without --for, or LOGGER --reset
          show --user ops --reveal           | --reveal works on local files only; a running JVM never gives out a secret
          show --user ops --environment Test | --environment is for local files, and means nothing to a running JVM
          """)
  void badUsageGetsCauseAndRemedy(String words, String message) {
    Shell.Result result = shell.run(words.split(" ", -1));
    assertThat(result.failed(2)).startsWith("lamina: " + message + "\nSee `lamina ");
    assertThat(result.out()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"set db:password two planted", "set db:password -planted", "show --pin=planted"})
  void aWordThatMayBeASecretIsNotRepeated(String words) {
    assertThat(shell.run(words.split(" ", -1)).failed(2))
        .startsWith("lamina: ")
        .doesNotContain("planted");
  }

  @ParameterizedTest
  @CsvSource({
    "show, 0, ",
    "explain a, 0, ",
    "diff Staging Production, 0, ",
    "check, 0, ",
    "secrets init, 0, ",
    "explain b, 1, not-set",
    "show b, 1, not-set",
    "check --source=none.json, 1, invalid",
    "show --source=none.json, 1, invalid",
    "secrets list, 1, file",
    "history --state=none, 1, file",
    "shw, 2, usage",
    "secrets, 2, usage",
    "init, 2, usage",
    "undo 0, 2, usage",
    "diff Staging, 2, usage"
  })
  void jsonIsOneObjectAlsoForAFailure(String words, int status, String kind) throws Exception {
    shell.write("appsettings.json", "{\"a\": 1}");
    assertThat(
            shell
                .run((words + " --json").split(" ", -1))
                .json(status)
                .at("/error/kind")
                .textValue())
        .isEqualTo(kind);
  }

  @Test
  void noCommandPrintsTheHelpAsAnError() {
    assertThat(shell.run().failed(2)).contains("explain").isEqualTo(shell.run("--help").ok());
  }

  @Test
  void everyCommandHasExamples() {
    List<String> commands =
        shell
            .run("--help")
            .ok()
            .lines()
            .filter(line -> line.matches("  (?!help )[a-z]+ .*"))
            .map(line -> line.strip().split(" ", 2)[0])
            .toList();
    assertThat(commands)
        .hasSizeGreaterThan(15)
        .allSatisfy(
            name ->
                assertThat(shell.run(name, "--help").ok()).contains("Examples:", "lamina " + name));
  }
}
