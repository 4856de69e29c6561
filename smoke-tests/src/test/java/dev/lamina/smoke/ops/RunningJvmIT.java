package dev.lamina.smoke.ops;

import static dev.lamina.smoke.ops.Outputs.failed;
import static dev.lamina.smoke.ops.Outputs.ok;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The commands that take {@code --pid}. */
@EnabledOnOs(OS.LINUX)
class RunningJvmIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  @BeforeEach
  void writeApp() {
    box.compile(Repl.SOURCE).write("appsettings.json", "{\"db\": {\"size\": 1}}");
  }

  private static String pidOf(Jvm app) {
    app.ask("ready");
    return "--pid=" + app.pid();
  }

  private Jvm startLamina(String... command) {
    return box.java(
        Stream.concat(
                Stream.of("-XX:TieredStopAtLevel=1", "-jar", Sandbox.JAR.toString()),
                Stream.of(command))
            .toArray(String[]::new));
  }

  @Test
  void readsAndChangesAJvmThatHasNoJmxFlagsAndLeavesNoSocketOpen() {
    Jvm app = box.start("watch=false", "Repl", "--api:token=planted");
    String pid = pidOf(app);
    assertThat(ok(box.lamina("set", "db:size", "-5", "--for", "1h", pid)))
        .contains("db:size = -5", "expires in");
    assertThat(ok(box.lamina("explain", "db.size", pid)))
        .contains("* -5", "1   appsettings.json:1");
    assertThat(ok(box.lamina("status", pid)))
        .contains("Healthy: true", "appsettings.json: ok, 1 key", "db:size = -5");
    ok(box.lamina("unset", "db:size", pid));
    String by = " by " + System.getProperty("user.name") + " from command line";
    assertThat(ok(box.lamina("history", pid)).lines())
        .satisfiesExactly(
            line -> assertThat(line).endsWith(by + ", for 1h  [#1]"),
            line -> assertThat(line).endsWith(by + "  [#2]"));
    assertThat(failed(1, box.lamina("set", "Lamina:Pinned", "x", pid)))
        .contains("overrides option");

    box.write("appsettings.json", "{\"db\": {\"size\": 2}}");
    assertThat(ok(box.lamina("reload", pid))).startsWith("changed");
    box.write("appsettings.json", "{\"db\": ");
    assertThat(failed(1, box.lamina("reload", pid))).startsWith("appsettings.json:1");
    assertThat(ok(box.lamina("show", "db", "--format=flat", pid))).contains("\"db:size\": \"2\"");

    assertThat(ok(box.lamina("ps")))
        .containsPattern("(?m)^" + app.pid() + " .*Z +Repl$")
        .doesNotContain("planted");
    assertThat(Path.of("/tmp/.lamina_pid" + app.pid())).doesNotExist();
    Jvm.await().untilAsserted(() -> assertThat(networkSocketsOf(app)).isEmpty());
  }

  private static List<String> networkSocketsOf(Jvm app) throws IOException {
    Path process = Path.of("/proc/" + app.pid());
    Set<String> open = new HashSet<>();
    for (File descriptor : process.resolve("fd").toFile().listFiles()) {

      try {
        open.add(Files.readSymbolicLink(descriptor.toPath()).toString());
      } catch (NoSuchFileException closedMeanwhile) {
        // Then it is no open socket.
      }
    }
    List<String> sockets = new ArrayList<>();
    for (String table : List.of("net/tcp", "net/tcp6")) {
      sockets.addAll(
          Files.exists(process.resolve(table))
              ? Files.readAllLines(process.resolve(table))
              : List.of());
    }
    return sockets.stream()
        .filter(row -> open.contains("socket:[" + row.strip().split(" +", -1)[9] + "]"))
        .toList();
  }

  @Test
  void commandsAtTheSameTimeAllGetTheirTurn() {
    Jvm app = box.start("", "Repl");
    String pid = pidOf(app);
    List<Jvm> commands = Stream.of("a", "b", "c").map(key -> startLamina("set", key, pid)).toList();
    commands.forEach(command -> command.send("piped é"));
    commands.forEach(Outputs::ok);
    assertThat(Stream.of("a", "b", "c").map(key -> app.ask("get " + key))).containsOnly("piped é");
  }

  @Test
  void persistedOverrideIsRemovedWhileTheAppIsDown() {
    box.write("lamina.key", "0123456789abcdef".repeat(4));
    Jvm app = box.start("state=state,keyFile=lamina.key", "Repl");
    ok(box.lamina("set", "db:password", "planted", "--persist", pidOf(app)));
    assertThat(app.ask("persist db:size 9")).isEqualTo("ok");
    app.finish();

    ok(box.lamina("unset", "DB.PASSWORD", "--state=state"));
    assertThat(failed(1, box.lamina("unset", "db:password", "--state=state")))
        .contains("is not persisted");
    assertThat(ok(box.lamina("show", "--state=state", "--key-file=lamina.key")))
        .contains("persisted override by app")
        .doesNotContain("password");
  }

  @Test
  void jvmWithoutTheAgentIsUnharmedAndCanBeAttachedTo() {
    Jvm app = box.java("-cp", box.classPath(), "Repl");
    String pid = pidOf(app);
    assertThat(failed(1, box.lamina("history", pid))).contains("does not run the agent");

    box.write("a,b=c.json", "{\"zone\": \"north\"}");
    Jvm attach =
        box.lamina(
            "attach", pid, "--environment=Staging", "--source=a,b=c.json", "--source=missing.json");
    assertThat(failed(1, attach)).contains("missing.json");
    assertThat(attach.stdout())
        .contains("in the environment Staging", "classes that are already loaded");
    assertThat(ok(box.lamina("explain", "zone", pid))).contains("zone = north");
    assertThat(failed(1, box.lamina("attach", pid))).contains("runs the agent already");
  }

  @Test
  void processThatIsNoJvmGetsNoSignal() throws Exception {
    Process other = new ProcessBuilder("cat").start();
    try {
      assertThat(failed(1, box.lamina("attach", "--pid=" + other.pid()))).contains("is not a JVM");
      assertThat(other.isAlive()).isTrue();
    } finally {
      other.destroy();
    }
  }

  @Test
  void jvmThatShutsOutLocalToolsShutsOutOursToo() {
    Jvm app = box.start("", "-XX:+DisableAttachMechanism", "Repl");
    assertThat(failed(1, box.lamina("set", "db:size", "2", pidOf(app))))
        .contains("DisableAttachMechanism");
    assertThat(app.ask("get db:size")).isEqualTo("1");
  }

  @Test
  void worksOnARuntimeWithoutJmx() {
    Jvm app = box.start("", "--limit-modules=java.base,java.instrument", "Repl");
    ok(box.lamina("set", "db:size", "2", pidOf(app)));
    assertThat(ok(box.lamina("status", pidOf(app)))).contains("db:size = 2");
    assertThat(ok(box.lamina("show", "db", "--format=flat", pidOf(app))))
        .isEqualTo("{\n  \"db:size\": \"2\"\n}\n");
  }

  @Test
  void exportLeavesTheAppFreeToChooseItsTimeZone() {
    box.compile(
        """
        public class App {
          public static void main(String[] arguments) throws Exception {
            Repl.serve(words -> "zone " + System.getProperty("user.timezone"));
          }
        }
        """,
        Repl.SOURCE);
    Jvm app = box.start("", "App");
    assertThat(app.ask("zone")).isEqualTo("zone null");
    assertThat(ok(box.lamina("show", "db", "--format=json", "--pid=" + app.pid())))
        .contains("\"size\": \"1\"");
    assertThat(app.ask("zone")).isEqualTo("zone null");
  }
}
