package dev.lamina.smoke.ops;

import static dev.lamina.smoke.ops.Outputs.failed;
import static dev.lamina.smoke.ops.Outputs.ok;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class JmxIT {
  private static final String APP =
      """
      import java.lang.management.ManagementFactory;
      import javax.management.*;

      public class App {
        @dev.lamina.Setting("db:size") static int size;

        public static void main(String[] arguments) throws Exception {
          if (arguments.length > 0) {
            Connector.open();
          }
          Repl.serve(words -> switch (words[0]) {
            case "servers" -> MBeanServerFactory.findMBeanServer(null).size();
            case "own" -> MBeanServerFactory.createMBeanServer() != null;
            case "registered" -> ManagementFactory.getPlatformMBeanServer()
                .isRegistered(new ObjectName("dev.lamina:type=Config"));
            default -> size;
          });
          System.exit(0);
        }
      }
      """;

  private static final List<String> CHANGES =
      List.of(
          "call|Config|set|db:size|2",
          "call|Config|setFor|db:size|3|1h",
          "call|Reports|change|{\"action\": \"set\", \"values\": [{\"key\": \"db:size\", \"value\": \"7\"}]}",
          "call|Config|undo|",
          "call|Reports|reload|why",
          "call|Config|setAll|{\"db\": {\"size\": 4}}",
          "call|Config|unset|db:size",
          "call|Config|persist|db:size|5",
          "call|Config|clear|db",
          "call|Config|reload",
          "call|Logging|setLevel|com.shop|DEBUG",
          "call|Logging|setLevelFor|com.shop|WARN|1h",
          "call|Logging|resetLevel|com.shop",
          "write|db|size|6");

  @RegisterExtension final Sandbox box = new Sandbox();

  @BeforeEach
  void writeApp() {
    box.compile(APP, Repl.SOURCE, Remote.CONNECTOR)
        .write("appsettings.json", "{\"db\": {\"size\": 1}}");
    Remote.addUsers(box);
  }

  @Test
  void clientWithOnlyTheJdkUsesEverythingAndTheReadOnlyRoleChangesNothing() {
    Jvm app = box.start("state=state", "App", "remote");
    Jvm ops = Remote.client(box, app, "ops");
    Jvm viewer = Remote.client(box, app, "viewer");

    for (String change : CHANGES) {
      assertThat(viewer.ask(change)).startsWith("THROWN java.lang.SecurityException");
    }
    assertThat(viewer.ask("dump")).contains("Version: 1\n", "HistoryLines: []");

    List<String> calls =
        new ArrayList<>(
            List.of(
                "call|Config|get|db:size",
                "call|Config|explain|db:size",
                "call|Config|show|db||",
                "call|Config|showUnread||",
                "call|Reports|keys|{\"scope\": \"listed\"}",
                "call|Config|requireLiveReader|db:size"));
    calls.addAll(CHANGES);
    List<String> sizes = new ArrayList<>();
    for (String call : calls) {
      assertThat(ops.ask(call)).doesNotContain("THROWN");
      sizes.add(app.ask("size"));
    }
    assertThat(String.join("", sizes)).isEqualTo("11111123733415111116");
    assertThat(ops.ask("operations").lines())
        .containsExactlyInAnyOrderElementsOf(
            calls.stream()
                .filter(call -> call.startsWith("call"))
                .map(call -> call.split("\\|", -1)[2])
                .toList());
    assertThat(ops.ask("call|Config|set|db:size|many"))
        .contains("Caused by: java.lang.IllegalArgumentException", "is not a whole number")
        .doesNotContain("ClassNotFound");

    Jvm.await().until(() -> viewer.ask("heard").contains("lamina.rejected"));
    assertThat(viewer.ask("heard")).contains("lamina.changed");
    assertThat(viewer.ask("dump"))
        .doesNotContain("THROWN")
        .contains(
            "Entries: ",
            "Levels: ",
            "size: 6",
            "set db:size: \"1\" -> \"6\" by ops from 127.0.0.1");
    app.awaitStderr("lamina: persist db:size: \"1\" -> \"5\" by ops from 127.0.0.1");
  }

  @Test
  void commandsWorkOverAConnector() {
    Jvm app = box.start("", "App", "remote");
    String url = "--url=" + Remote.addressOf(app);
    box.write("ops.txt", "ops-password\n");
    ok(box.lamina("set", "db:size", "7", url, "--user=ops", "--password-file=ops.txt"));
    assertThat(app.ask("size")).isEqualTo("7");
    assertThat(
            failed(
                1, box.lamina("set", "db:size", "x", url, "--user=ops", "--password-file=ops.txt")))
        .contains("whole number");
    assertThat(failed(1, box.lamina("history", url))).contains("needs a login");
    assertThat(failed(2, box.lamina("history", url, "--user=ops"))).contains("JMX_PASSWORD");

    box.variables.put("JMX_PASSWORD", "viewer-password");
    assertThat(failed(1, box.lamina("history", url, "--user=ops")))
        .contains("refuses the user or the password");
    assertThat(failed(1, box.lamina("unset", "db:size", url, "--user=viewer")))
        .contains("readwrite");
    assertThat(ok(box.lamina("show", "db", "--format=flat", url, "--user=viewer")))
        .isEqualToIgnoringWhitespace("{\"db:size\": \"7\"}");
    assertThat(ok(box.lamina("explain", "DB.SIZE", url, "--user=viewer")))
        .isEqualTo(
            """
            db:size = 7  [override by ops; shadows 1 from appsettings.json:1]
            default        (required) for App#size
            type           int
            """);
  }

  @Test
  void autoCreatesNoServerButJoinsEveryOneThatAppears() {
    Jvm app = box.start("", "App");
    assertThat(app.ask("size")).isEqualTo("1");
    // An answered command shows that the agent has looked for a server at least once.
    ok(box.lamina("history", "--pid=" + app.pid()));
    assertThat(app.ask("servers")).isEqualTo("0");
    app.ask("own");
    app.awaitAnswer("registered", "true");
    assertThat(app.stderr()).isEmpty();
  }

  @Test
  void eagerRegistersBeforeMain() {
    Jvm app = box.start("jmx=eager", "App");
    assertThat(app.ask("servers")).isEqualTo("1");
    assertThat(app.ask("registered")).isEqualTo("true");
  }

  @Test
  void offRegistersNothingAndTakesNoCommands() {
    Jvm app = box.start("jmx=off", "App");
    assertThat(app.ask("registered")).isEqualTo("false");
    assertThat(failed(1, box.lamina("history", "--pid=" + app.pid()))).contains("jmx=off");
    assertThat(app.ask("registered")).isEqualTo("false");
  }
}
