package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Variables, properties and arguments that are the app's own, and look like Lamina's. */
class OwnProcessIT {
  private static final String APP =
      """
      import dev.lamina.Setting;
      import java.util.Map;

      public class App {
        record Db(int size) {}

        @Setting("db") static Db db = new Db(1);
        @Setting("cache") static Db cache = new Db(2);
        @Setting("labels") static Map<String, String> labels = Map.of("a", "b");

        public static void main(String[] arguments) throws Exception {
          var log = java.util.logging.Logger.getLogger("shop");
          Repl.serve(words -> db + " " + cache + " " + labels + " " + log.getLevel());
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void noneStopsAStrictStartOrALaterChange() {
    box.compile(Repl.SOURCE, APP);
    box.write("appsettings.yaml", "db.size: 5");
    List<String> names =
        List.of(
            "logging.level",
            "logging.level.console",
            "logging.loglevel",
            "logging.loglevel.file",
            "system-properties.",
            "spring.config.activate.on-profile",
            "db",
            "cache",
            "labels",
            "db.colour",
            "a[99999999999]",
            "[",
            "..",
            "a.".repeat(70),
            "a:".repeat(300));
    List<String> command = new ArrayList<>();
    for (String name : names) {
      box.variables.put(name, "verbose");
      command.add("-D" + name + "=verbose");
    }
    box.variables.put("LAMINA_PORT", "tcp://10.0.0.1:80");
    box.variables.put("LAMINA_SERVICE_HOST", "10.0.0.1");
    box.variables.put("LAMINA_PORT_80_TCP_PROTO", "tcp");
    command.add("App");
    names.forEach(name -> command.add("--" + name + "=${verbose"));
    command.addAll(List.of("--logging.level.root", "--spring.profiles.active=../${A}/*", "", "="));
    Jvm app = box.start("strict=true", command.toArray(String[]::new));

    assertThat(app.ask("show")).isEqualTo("Db[size=5] Db[size=2] {a=b} null");
    app.awaitStderr("\n");
    assertThat(app.stderr().lines())
        .singleElement()
        .asString()
        .contains("warning: db:colour: is not a known key");
    assertThat(app.ask("set logging.level.shop debug")).isEqualTo("ok");
    assertThat(app.ask("set logging.level.console verbose")).contains("is no log level");
    box.write("appsettings.yaml", "db.size: 6");
    app.awaitAnswer("show", "Db[size=6] Db[size=2] {a=b} FINE");
  }

  @Test
  void systemPropertyReturnsToWhatTheAppLastSet() {
    box.compile(
        Repl.SOURCE,
        """
        public class App {
          public static void main(String[] arguments) throws Exception {
            Repl.serve(words -> words[0].equals("own") ? System.setProperty("mode", words[1]) : System.getProperty("mode"));
          }
        }
        """);
    Jvm app = box.start("overrides=SystemProperties", "App");

    app.ask("set SystemProperties:mode one");
    assertThat(app.ask("own first")).isEqualTo("one");
    app.ask("unset SystemProperties:mode");
    assertThat(app.ask("show")).isEqualTo("first");

    app.ask("set SystemProperties:mode one");
    app.ask("own second");
    app.ask("set SystemProperties:mode two");
    app.ask("set SystemProperties:mode three");
    assertThat(app.ask("show")).isEqualTo("three");
    app.ask("unset SystemProperties:mode");
    assertThat(app.ask("show")).isEqualTo("second");
  }

  @Test
  void typoIsRefusedOnlyInLaminasOwnSpelling() {
    box.compile(Repl.SOURCE);
    box.variables.put("LOGGING__LEVEL__CONSOLE", "verbose");
    Jvm warned = box.start("strict=true", "Repl");
    assertThat(warned.ask("set logging.level.shop debug")).isEqualTo("ok");
    assertThat(warned.exitCode()).isZero();
    assertThat(warned.stderr()).contains("LOGGING__LEVEL__CONSOLE", "is no log level");

    box.variables.put("LOGGING__LOGLEVEL__DEFAULT", "Warnign");
    Jvm refused = box.start("", "Repl");
    assertThat(refused.exitCode()).isEqualTo(78);
    assertThat(refused.stderr()).contains("did you mean Warning?");
  }
}
