package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Which loggers the key of a level reaches, and what is said where it reaches none. */
class LevelReachIT {
  private static final String BOOT_APP =
      """
      import java.util.Arrays;
      import org.springframework.boot.SpringApplication;

      public class App {
        public static void main(String[] arguments) throws Exception {
          SpringApplication.run(App.class, arguments);
          Repl.serve(words -> Arrays.stream("org.springframework.jdbc.core.JdbcTemplate shop.stock.Bin shop.prices shop.other".split(" "))
              .map(name -> org.slf4j.LoggerFactory.getLogger(name).isDebugEnabled()).toList());
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private String level(Jvm app, String logger, String level) {
    return box.lamina("level", logger, level, "--pid", "" + app.pid())
        .stdout()
        .replaceAll(" +", " ");
  }

  private Jvm start(String options) {
    return box.start(options, "-XX:TieredStopAtLevel=1", "App");
  }

  @ParameterizedTest
  @CsvSource({"boot2,boot2-logback,false", "boot3,boot3-logback,true", "boot4,logback,false"})
  void springsGroupsStandForTheirMembers(String boot, String logging, boolean isAttached) {
    box.use(Libraries.of(boot, logging)).compile(Repl.SOURCE, BOOT_APP);
    box.write("application.properties", "logging.group.store=shop.stock,shop.prices");
    Jvm app =
        isAttached ? box.java("-XX:TieredStopAtLevel=1", "-cp", box.classPath(), "App") : start("");
    assertThat(app.ask("debug")).isEqualTo("[false, false, false, false]");
    if (isAttached) {
      box.lamina("attach", "--pid", "" + app.pid());
    }

    app.ask("set Logging:LogLevel:sql DEBUG");
    assertThat(level(app, "store", "DEBUG"))
        .contains("applied 3 Logback loggers", "Spring's group");
    assertThat(app.ask("debug")).isEqualTo("[true, true, true, false]");
    app.ask("set Logging:LogLevel:shop.prices WARN");
    app.ask("unset Logging:LogLevel:sql");
    assertThat(app.ask("debug")).isEqualTo("[false, true, false, false]");
    app.ask("unset Logging:LogLevel:store");
    assertThat(app.ask("debug")).isEqualTo("[false, false, false, false]");
  }

  @Test
  void aGroupOfSpringsOwnThatTheAppRedefinesHasOnlyItsNewMembers() {
    box.use(Libraries.of("boot4", "logback")).compile(Repl.SOURCE, BOOT_APP);
    box.write("application.properties", "logging.group.sql=shop.prices");
    box.write("appsettings.yaml", "Logging: {LogLevel: {sql: Debug}}");

    assertThat(start("").ask("debug")).isEqualTo("[false, false, true, false]");
  }

  @Test
  void ofTwoKeysForOneLoggerTheLoserNamesTheWinner() {
    box.use(Libraries.of("boot4", "logback")).compile(Repl.SOURCE, BOOT_APP);
    Jvm app = start("");
    String pid = "--pid=" + app.pid();
    app.ask("debug");
    app.ask("set Logging:LogLevel:shop.prices WARN");

    assertThat(box.lamina("set", "logging.level.shop.prices", "DEBUG", "--must-apply", pid))
        .returns(1, Jvm::exitCode);
    assertThat(box.lamina("set", "logging.level.shop.prices", "DEBUG", pid).stdout())
        .containsPattern("unread +Logging:LogLevel:shop.prices decides that level")
        .doesNotContain("applied");
    assertThat(app.ask("debug")).isEqualTo("[false, false, false, false]");
    assertThat(box.lamina("level", "sql", pid).stderr()).contains("explain Logging:LogLevel:sql");
  }

  @Test
  void aWildcardMeansItsPackageAndAStrayLevelOnlyWarns() {
    LoggingApp.RELOAD4J.install(box);
    box.write(
        "appsettings.yaml",
        """
        Logging:
          LogLevel: {org.other.*: Error}
          Console: {LogLevel: Debug}
          threshold: {console: WARN}
          register-shutdown-hook: false
        """);
    Jvm app = start("strict=true");

    assertThat(app.ask("level org.other.Thing")).isEqualTo("ERROR");
    assertThat(app.ask("problems"))
        .containsOnlyOnce("sets no log level")
        .contains("appsettings.yaml:3: warning: Logging:Console:LogLevel");
    app.ask("level com.shop.Cart");
    assertThat(level(app, "com.shop.*", "DEBUG"))
        .contains("applied 3 reload4j loggers")
        .doesNotContain("threshold");
    assertThat(app.ask("level com.shop.Cart")).isEqualTo("DEBUG");
    level(app, "com.shop", "--reset");
    assertThat(app.ask("level com.shop.Cart")).isEqualTo("INFO");
  }

  @ParameterizedTest
  @EnumSource(names = {"RELOAD4J", "LOG4J", "JUL"})
  void thresholdsAreNoticed(LoggingApp logging) throws IOException {
    logging.install(box);
    replace(
        "classes/log4j.properties",
        "log4j.logger",
        "log4j.appender.out.Threshold=INFO\nlog4j.logger");
    replace("classes/log4j2.xml", "ref=\"out\"", "ref=\"out\" level=\"INFO\"");
    replace(
        "logging.properties",
        "com.shop",
        "java.util.logging.ConsoleHandler.level=CONFIG\ncom.shop");
    Jvm app = start("");
    app.ask("keep com.shop.Cart");

    assertThat(level(app, "com.shop", "DEBUG")).contains("threshold hides DEBUG");
    assertThat(level(app, "com.shop", "INFO")).contains("applied").doesNotContain("threshold");
  }

  private void replace(String file, String text, String by) throws IOException {
    box.write(file, Files.readString(box.folder.resolve(file)).replace(text, by));
  }

  @ParameterizedTest
  @CsvSource({"LOG4J,log4j1-to-log4j", "LOGBACK,log4j1-to-slf4j"})
  void bridgesWithLog4j1sNamesAreLeftAlone(LoggingApp behind, String bridge) {
    behind.install(box);
    box.use(Libraries.of(bridge))
        .compile(
            """
            public class App {
              public static void main(String[] arguments) throws Exception {
                Repl.serve(words -> org.apache.log4j.LogManager.getLogger("com.shop.Cart").isDebugEnabled());
              }
            }
            """);
    Jvm app = start("verbose=true");
    assertThat(app.ask("debug")).isEqualTo("false");
    app.ask("set logging.level.com.shop DEBUG");

    assertThat(app.ask("debug")).isEqualTo("true");
    assertThat(app.ask("problems")).isEqualTo("[]");
    assertThat(app.finish().stderr()).contains("hooked ").doesNotContain("hooked org.apache.log4j");
  }

  @Test
  void aFrameworkOutOfReachIsNamed() {
    box.use(Libraries.of("slf4j-simple"))
        .compile(
            Repl.SOURCE,
            """
            public class App {
              public static void main(String[] arguments) throws Exception {
                Repl.serve(words -> org.slf4j.LoggerFactory.getLogger("com.shop.Cart"));
              }
            }
            """);
    Jvm app = start("");
    app.ask("log");

    assertThat(level(app, "com.shop", "DEBUG"))
        .contains("unread slf4j-simple (the app logs through it")
        .doesNotContain("applied");
  }
}
