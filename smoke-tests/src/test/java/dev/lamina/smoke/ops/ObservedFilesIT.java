package dev.lamina.smoke.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What operators see of the files that an app reads itself. */
class ObservedFilesIT {
  /** It reaches the MBean from inside, which spares the test a JVM for each command. */
  static final String OPERATOR =
      """
      import java.lang.management.ManagementFactory;
      import java.util.*;
      import javax.management.*;
      public class Operator {
        /** Takes a line such as "call set a|1" or "read Sources". */
        static Object answer(String[] words) throws Exception {
          MBeanServer server = ManagementFactory.getPlatformMBeanServer();
          ObjectName config = new ObjectName("dev.lamina:type=Config");
          while (!server.isRegistered(config)) Thread.onSpinWait();
          if (words[0].equals("read")) {
            Object value = server.getAttribute(config, words[1]);
            return value instanceof String[] lines ? String.join("\\n", lines) : value;
          }
          String[] arguments = words.length < 3 ? new String[0] : words[2].split("\\\\|", -1);
          return server.invoke(config, words[1], arguments, Collections.nCopies(arguments.length, "java.lang.String").toArray(String[]::new));
        }
        public static void main(String[] arguments) throws Exception { Repl.serve(Operator::answer); }
      }
      """;

  private static final String SERVER =
      "# Tuned\nport=9092\nlog.hours=168\ndb.password=MARK\nlogging.level.a=LOUD\n";

  @RegisterExtension final Sandbox box = new Sandbox();

  @BeforeEach
  void prepare() {
    box.compile(Repl.SOURCE, OPERATOR).write("server.properties", SERVER);
  }

  @Test
  void anEmptyShowSaysWhereLaminaHasLooked() {
    Jvm app = box.compile(Repl.SOURCE).start("", "Repl");
    app.ask("started");
    assertThat(Outputs.ok(box.lamina("show", "--pid=" + app.pid())))
        .contains("No file has any keys", "observe=PATH");
  }

  @Test
  void whatASecretsPlaceholderNamesIsMaskedThoughOnlyTheAppExpandsIt() {
    box.write("shop.properties", "db.password=${vendor.live}\nvendor.live=MARK\nplain=shown");
    box.write("mail.yml", "mail.token: ${RELAY:-none}");
    box.variables.put("RELAY", "MARK");
    Jvm app = box.start("", "Operator", "shop.properties", "mail.yml");

    assertThat(app.ask("call show ||true"))
        .contains("vendor:live", "RELAY", "shown")
        .doesNotContain("MARK");
  }

  @Test
  void namedFilesAreShownMaskedAndNeverFedBack() {
    box.write("zoo.cfg", "tickTime = 2000\n");
    box.write("node.toml", "[raft]\nbeat = 1_500\n");
    box.write("site.conf", "server {\n  listen 80;\n}\n");
    box.write("broken.yml", "a: [MARK");
    box.write("tuning.json", "{\"batch\": 64}");
    box.write("orders.json", "{\"customer\": 1}");
    box.write("logins.properties", "admin=MARK");
    box.variables.put("PORT", "1");
    Jvm app =
        box.start(
            "",
            "-Dpassword.file=file:logins.properties",
            "Operator",
            "server.properties",
            "zoo.cfg,site.conf,node.toml",
            "broken.yml",
            "--conf",
            "tuning.json",
            "orders.json",
            "absent.yml");

    assertThat(app.ask("read Provenance").lines())
        .contains(
            "port = 9092  [app: server.properties:2]",
            "db:password = ******  [app: server.properties:4]",
            "tickTime = 2000  [app: zoo.cfg:1]",
            "raft:beat = 1500  [app: node.toml:2]",
            "batch = 64  [app: tuning.json:1]",
            "admin = ******  [app: logins.properties:1]")
        .noneMatch(line -> line.startsWith("customer"));
    assertThat(app.ask("read SourceLines"))
        .contains("app: site.conf: not understood", "app: broken.yml: not understood")
        .doesNotContain("absent");
    assertThat(app.ask("call set log.hours|1"))
        .contains("168  app: server.properties:3", "\nneeds restart  app: server.properties");
    assertThat(app.ask("get tickTime") + app.ask("problems") + app.ask("read Healthy"))
        .isEqualTo("(not set)[]true");
    assertThat(app.stdout() + app.stderr()).doesNotContain("MARK");
  }

  @Test
  void anEditShowsAsChangedOnDiskWhileTheFirstVersionStays() {
    Jvm app = box.start("", "Operator", "server.properties");
    assertThat(app.ask("read SourceLines")).contains("app: server.properties: observed, 4 keys");

    box.write("server.properties", SERVER.replace("168", "1").replace("MARK", "MARK2"));
    assertThat(app.ask("read SourceLines"))
        .contains("changed on disk", "a restart changes log.hours, db.password")
        .doesNotContain("MARK");
    assertThat(app.ask("call get log:hours")).isEqualTo("168");

    box.write("server.properties", "# Only a comment more\n" + SERVER);
    assertThat(app.ask("read SourceLines")).doesNotContain("changed on disk");
  }

  @Test
  void theOptionAddsAFileOrTurnsObservingOff() {
    box.write("conf/limits", "open.files=64");

    assertThat(box.start("observe=properties:conf/limits", "Operator").ask("call get open:files"))
        .isEqualTo("64");
    assertThat(box.start("observe=none", "Operator", "server.properties").ask("call show ||"))
        .doesNotContain("9092")
        .contains("has looked for", "observe=PATH");
  }
}
