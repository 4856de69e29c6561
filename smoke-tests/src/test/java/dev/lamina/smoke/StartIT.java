package dev.lamina.smoke;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

class StartIT {
  private static final String APP =
      """
      public class App {
        record Server(String host, int port) {}
        @dev.lamina.Setting("server") static Server server;
        public static void main(String[] arguments) {
          System.out.println(server.host());
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void aGoodStartPrintsNothingAndLoadsOnlyWhatItUses() throws IOException {
    box.write("appsettings.json", "{\"server\": {\"host\": \"${site:127.0.0.1}\", \"port\": 80}}");
    box.write("not-on-the-class-path/appsettings.json", "broken");
    Jvm app = box.compile(APP).start("watch=false", "-Xlog:class+load:file=classes.log", "App");

    assertThat(app.exitCode()).isZero();
    assertThat(app.stdout()).isEqualTo("127.0.0.1\n");
    assertThat(app.stderr()).isEmpty();
    assertThat(Files.readAllLines(box.folder.resolve("classes.log")))
        .map(line -> line.split(" ", 3)[1])
        .contains("dev.lamina.runtime.internal.format.JsonParser")
        .noneMatch(
            name ->
                name.matches(
                    "dev\\.lamina\\..*(Lambda|Yaml|Xml|IniF|Dotenv|\\.store\\.|\\.state\\.|\\.cli\\.|\\.jmx\\.).*"))
        .noneMatch(
            name ->
                name.matches(
                    "(com\\.fasterxml|org\\.snakeyaml|org\\.tomlj|picocli|java\\.util\\.logging|javax\\.(management|xml|net))\\..*"));
  }

  @Test
  void laminasAnnotationsNeedNoProxyAndMeanTheSameAsByReflection() throws IOException {
    box.write("appsettings.json", "{\"db\": {\"other\": 1, \"pin\": \"4711\"}}");
    String app =
        """
        import dev.lamina.*;
        public class App {
          record Db(%1$s @Default("h\u00f6st") String host, %1$s @Name("other") int port, %1$s @Secret String pin) {}
          @Setting("db") static Db db;
          public static void main(String[] arguments) throws Exception {
            System.out.println(db.host().equals("h\u00f6st") + " " + db.port() + " " + db.pin());
            System.out.println(Lamina.config().explain("db:pin").value().get());
          }
        }
        """;
    for (String foreign : List.of("", "@Deprecated")) {
      Jvm jvm =
          box.compile(app.formatted(foreign)).start("", "-Xlog:class+load:file=classes.log", "App");

      assertThat(jvm.finish().stdout().lines()).containsExactly("true 1 4711", "******");
      assertThat(
              Files.readString(box.folder.resolve("classes.log"))
                  .contains("AnnotationInvocationHandler"))
          .isEqualTo(!foreign.isEmpty());
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aStartWithStateAndMBeansLoadsNoDatabind() throws IOException {
    box.compile(Repl.SOURCE);
    Jvm first = box.start("state=state", "Repl");
    first.ask("ready");
    assertThat(box.lamina("set", "size", "2", "--persist", "--pid=" + first.pid()).exitCode())
        .isZero();
    first.kill();

    Jvm app = box.start("state=state,jmx=eager", "-Xlog:class+load:file=classes.log", "Repl");
    assertThat(app.ask("get size")).isEqualTo("2");
    assertThat(Files.readAllLines(box.folder.resolve("classes.log")))
        .anyMatch(line -> line.contains("com.fasterxml.jackson.core."))
        .noneMatch(line -> line.contains("com.fasterxml.jackson.databind."));
  }

  @Test
  void badFilesAreAllReportedAndMainDoesNotRun() {
    box.write("appsettings.json", "{\n  \"server\": {\n    \"host\": MARK\n  }\n}");
    box.write("db.ini", "a=1\n\nA=2");
    Jvm app = box.compile(APP).start("source=db.ini,sorce=x", "App");

    assertThat(app.exitCode()).isEqualTo(78);
    assertThat(app.stdout()).isEmpty();
    assertThat(app.stderr().lines())
        .containsExactly(
            "-javaagent: sorce: is not an option; did you mean source?",
            "appsettings.json:3: expected a value; put text in double quotes, or write a number, true or false",
            "db.ini:3: a: is set twice, here and at db.ini:1; keep one of them",
            "lamina: the app was not started, because of the configuration problems above");
  }

  @Test
  void argumentsKeepTheirSpacesHoweverLongOrIndirect() {
    String text = "two  words ".repeat(500).strip();
    box.compile(Repl.SOURCE).write("flags", "-Dfrom.file=1 Repl --early=1");
    Jvm app = box.start("", "@flags", "--motd", text, "");

    assertThat(app.ask("get early")).isEqualTo("1");
    assertThat(app.ask("get motd")).isEqualTo(text);
    assertThat(app.ask("get from:file")).isEqualTo("1");
    assertThat(app.ask("get java:version")).isEqualTo("(not set)");
  }

  @Test
  void textSurvivesAProcessWithNoLocale() {
    // The shell makes the bytes, since this JVM may have no locale either.
    box.compile(Repl.SOURCE).variables.clear();
    box.write(
        "start",
        "o=$(printf '\\303\\266'); a=$(printf '\\303\\244'); export CITY=$o; exec \"$@\" -Dtown=$a Repl --x $o --y $a");
    Jvm app =
        box.tool(
            "/bin/sh",
            List.of("start", Sandbox.JDK + "/bin/java", Sandbox.agent(""), "-cp", "classes"));
    assertThat(Stream.of("city", "town", "x", "y").map(key -> app.ask("get " + key)))
        .containsExactly("ö", "ä", "ö", "ä");
  }

  @Test
  void aClassOnTheBootPathIsWovenAndAChangedRuleNeedsARestart() {
    String rules = "size: 5\nLamina: {Inject: [{field: 'Low.Nested#%s', key: size}]}";
    box.write("appsettings.yaml", rules.formatted("a"));
    box.compileTo(
        "boot",
        List.of(),
        "public class Low { public static class Nested { public static int a, b; } }");
    box.use(List.of(box.folder.resolve("boot")))
        .compile(
            Repl.SOURCE,
            "public class App { public static void main(String[] x) throws Exception { Repl.serve(w -> Low.Nested.a); } }");
    Jvm app = box.start("", "-Xbootclasspath/a:boot", "App");
    assertThat(app.ask("field")).isEqualTo("5");
    box.write("appsettings.yaml", rules.formatted("b"));
    app.awaitStderr("Lamina:Inject: has changed, but its rules are read at start; restart");
  }
}
