package dev.lamina.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code check} finds beyond bad values, and what it can be told to expect. */
class CheckTest extends CommandsOnApp {
  private static final String SHOP =
      """
      record Db(@Default("1") int port, @NotBlank String password) {
        Db { Objects.requireNonNull(password); }
      }
      @Setting("db") static Db db;
      @Setting("checkout:retries") int retries = 3;
      @Setting("checkout:host") String host = "";
      @Setting("billing:pool:timeout") @Positive Duration timeout = Duration.ofSeconds(1);
      @Setting("billing:regions") List<String> regions = List.of();
      @Formerly("mail:from") @Setting("mail:sender") String sender = "";
      """;

  private static final String PASSWORD = "db.password: a\n";

  CheckTest() {
    super(SHOP);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          checkout.retires: 5         | checkout:retries
          chekout.retries: 5          | checkout:retries
          biling.pol.timeout: 1s      | billing:pool:timeout
          billing.timeout: 1s         | billing:pool:timeout
          checkout.shop.retries: 5    | checkout:retries
          checkoutRetries: 5          | checkout:retries
          billing.regons: [a, b]      | billing:regions
          bd.port: 5                  | db:port
          """)
  void aKeyCloseToASettingsIsAWarning(String line, String meant) throws IOException {
    String typed = line.substring(0, line.indexOf(':'));
    shell.write("appsettings.yaml", PASSWORD + line);

    assertThat(shell.run("check", app).failed(0).lines())
        .containsExactly(
            "appsettings.yaml:2: warning: %s: no setting takes this key; did you mean %s?"
                .formatted(typed, meant));
    shell.run("check", app, "--strict").failed(1);
    assertThat(shell.run("check", app, "--strict", "--given", typed).failed(0)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "checkout.colour: blue",
        "checkout.port: 1",
        "retries: 1",
        "db2.port: 1",
        "management.checkout.retries: 1",
        "cache.timeout: 1s",
        "checkout.retrie: 1\ncheckout.retries: ${checkout.retrie}",
        "billing.timeout: 1s\nbilling.pool.timeout: 2s"
      })
  void aKeyThatIsMerelyUnknownIsNot(String lines) throws IOException {
    shell.write("appsettings.yaml", PASSWORD + lines);

    assertThat(shell.run("check", app, "--strict").failed(0)).isEmpty();
  }

  @Test
  void aFormerKeyPassesAStrictCheck() throws IOException {
    shell.write("appsettings.yaml", PASSWORD + "mail.from: me");

    assertThat(shell.run("check", app, "--strict").failed(0).lines())
        .singleElement()
        .asString()
        .endsWith("write mail:sender");
  }

  @Test
  void anEnvironmentCloseToOneWithAFileIsAWarning() throws IOException {
    shell.write("appsettings.prod.yaml", "a: 1");
    shell.write("appsettings.prod2.yaml", "a: 2");

    assertThat(shell.run("check", "--strict", "--environment=prdo").failed(1))
        .contains(
            "appsettings.prod.yaml: is not read, and the environment prdo has no file; did you mean prod?");
    for (String environment : List.of("PROD", "Staging", "prod,eu")) {
      assertThat(shell.run("check", "--strict", "--environment=" + environment).failed(0))
          .isEmpty();
    }
  }

  @Test
  void aPlaceholderAsAKeyIsAnError(@TempDir Path other) throws Exception {
    String spring =
        CompiledApp.flagFor(
            other, "@Setting(\"${a.b}\") int b = 1; @Setting(\"${a.c:30}\") int c = 1;");

    assertThat(shell.run("check", spring).failed(1).lines())
        .containsExactly(
            "Shop#b: @Setting(\"${a.b}\") takes a key, and expands no placeholder; write @Setting(\"a.b\")",
            "Shop#c: @Setting(\"${a.c:30}\") takes a key, and expands no placeholder; write @Setting(\"a.c\"), and the default as the field's initializer");
  }

  @Test
  void allEnvironmentsAreThoseWithAFile() throws IOException {
    shell.write("appsettings.yaml", PASSWORD);
    shell.write("appsettings.Staging.yaml", "db.port: x");
    shell.write("appsettings-eu.json", "{}");
    shell.write("appsettings.windows.json", "{}");
    shell.write("appsettings.schema.json", "{}");
    shell.write("conf/db.yaml", "");
    shell.write("conf/db.qa.yaml", "billing.pool.timeout: 0s");

    Shell.Result result = shell.run("check", app, "--all-environments", "--source=conf/db.yaml");

    assertThat(result.failed(1).lines())
        .satisfiesExactly(
            line ->
                assertThat(line)
                    .startsWith("conf/db.qa.yaml:1: billing.pool.timeout")
                    .endsWith("[in qa]"),
            line ->
                assertThat(line)
                    .startsWith("appsettings.Staging.yaml:1: db.port")
                    .endsWith("[in Staging]"));
    assertThat(result.out().lines().map(line -> line.replaceFirst(":.*fields,", "")))
        .containsExactly(
            "eu 0 errors, 0 warnings",
            "qa 1 error, 0 warnings",
            "Staging 1 error, 0 warnings",
            "Production 0 errors, 0 warnings");
    assertThat(shell.run("check", app, "--all-environments", "--json").json(1).get("environments"))
        .hasSize(3);
  }

  @Test
  void theDefaultEnvironmentWithoutAFileMayLackKeysButHaveNoBadValue() throws IOException {
    shell.write("appsettings.Development.yaml", PASSWORD + "checkout.retries: 1");
    assertThat(shell.run("check", app, "--all-environments", "--strict").failed(0))
        .contains("warning: db: is required", "[in Production]");
    shell.run("check", app, "--all-environments", "--environment=Production").failed(1);

    shell.write("appsettings.yaml", "checkout.retries: x");
    assertThat(shell.run("check", app, "--all-environments").failed(1)).contains("\"x\" is not");
  }

  @Test
  void aGivenVariableExcusesNoOtherPlaceholder() throws IOException {
    shell.write("appsettings.yaml", PASSWORD + "checkout.host: ${HOST}/${PAHT}");

    assertThat(shell.run("check", app, "--given=HOST").failed(1))
        .contains("the placeholder ${PAHT}");
    shell.run("check", app, "--given=HOST", "--given=PAHT").ok();
  }

  @Test
  void aClassPathMayHaveAWildcard(@TempDir Path libraries) throws IOException {
    Files.copy(
        Path.of(app.substring(app.lastIndexOf(File.pathSeparator) + 1)),
        libraries.resolve("validation.jar"));
    shell.write("appsettings.yaml", "db.password: ' '");

    assertThat(
            shell
                .run("check", "--app=" + classes + File.pathSeparator + libraries + "/*")
                .failed(1))
        .contains("@NotBlank");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {}                          | db:password
          {}                          | db
          db.port: 2                  | DB__PASSWORD
          db.password: ""             | db:password
          db.password: "${PW}"        | db:password
          db.password: "a${PW}"       | PW
          """)
  void whatIsGivenAtDeploymentIsNotAskedFor(String file, String given) throws IOException {
    shell.write("appsettings.yaml", file);

    assertThat(shell.run("check", app).failed(1)).contains("db");
    assertThat(shell.run("check", app, "--strict", "--given", given).failed(0)).isEmpty();
  }

  @Test
  void whatIsBesideAGivenKeyIsStillChecked() throws IOException {
    assertThat(shell.run("check", app, "--given=db:port").failed(1))
        .contains("db:password: is required");
    shell.write("appsettings.yaml", "db.port: x");
    assertThat(shell.run("check", app, "--given=db").failed(1)).contains("db.port: \"x\"");
  }
}
