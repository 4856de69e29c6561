package dev.lamina.smoke.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import dev.lamina.smoke.guest.Libraries;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the answer to a change says of each reader. */
class VerdictsIT {
  private static final String APP =
      """
      import dev.lamina.*;
      public class App {
        record Pool(int size) {}
        @Setting("pool") static Pool pool;
        @Setting("url") static String url;
        @Setting("written") static int written = 1;
        @Setting(value = "pool:size", reload = false) static int sizeAtStart;
        static final String EARLY = Lamina.config().get("early");

        static String banner() { return Lamina.config().get("banner"); }

        public static void main(String[] arguments) throws Exception {
          written = 2;
          Repl.serve(words -> words[0].equals("banner") ? banner() : Operator.answer(words));
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private Jvm start() {
    box.write(
        "appsettings.yaml",
        "{pool: {size: 1}, host: a, url: '//${host}', early: 1, banner: plain, forgotten: 1}");
    return box.compile(Repl.SOURCE, ObservedFilesIT.OPERATOR, APP).start("", "App");
  }

  private static List<String> verdicts(String answer) {
    return answer
        .lines()
        .filter(line -> line.matches("(applied|next read|needs restart|unread) .*"))
        .map(line -> line.replaceAll(" +", " "))
        .toList();
  }

  @Test
  void eachReaderGetsItsLine() {
    Jvm app = start();

    assertThat(verdicts(app.ask("call set pool:size|5")))
        .containsExactlyInAnyOrder(
            "applied App#pool",
            "needs restart App#sizeAtStart (bound once; a restart drops this override)");
    assertThat(verdicts(app.ask("call set pool:sise|5")))
        .containsExactly(
            "unread nothing that Lamina knows of has read it (did you mean pool:size?)");
    assertThat(verdicts(app.ask("call setAll {\"host\": \"b\"}")))
        .containsExactly("applied App#url (through url; for host)");
    assertThat(verdicts(app.ask("call explain written")))
        .singleElement()
        .asString()
        .startsWith("needs restart App#written (the app has written");
    assertThat(verdicts(app.ask("call set written|3"))).containsExactly("applied App#written");

    Jvm.await()
        .untilAsserted(
            () -> {
              app.ask("banner");
              assertThat(verdicts(app.ask("call explain banner")))
                  .containsExactly("next read App#banner (Config)");
            });
    assertThat(verdicts(app.ask("call explain early")))
        .singleElement()
        .asString()
        .startsWith("needs restart App#<clinit>");
    assertThat(app.ask("read ReaderLines")).contains("banner: next read", "forgotten: unread");
  }

  @Test
  void mustApplyChangesNothingThatWouldWaitForARestartAndUnreadKeysAreListed() {
    Jvm app = start();
    app.ask("banner");
    String pid = "" + app.pid();

    Jvm refused = box.lamina("set", "early", "2", "--must-apply", "--pid", pid);
    assertThat(refused.exitCode()).isEqualTo(1);
    assertThat(refused.stderr()).contains("none was made", "needs restart");
    assertThat(app.ask("get early")).isEqualTo("1");
    assertThat(box.lamina("set", "written", "4", "--must-apply", "--pid", pid).stdout())
        .contains("\napplied");
    assertThat(
            box.lamina("show", "--unread", "--pid", pid)
                .stdout()
                .lines()
                .map(line -> line.split(" ", 2)[0]))
        .containsExactly("KEY", "forgotten", "No");
  }

  @Test
  void aLevelCountsItsLoggersAndTellsOfThresholdsAndTypos() {
    box.write(
        "classes/logback.xml",
        """
        <configuration>
          <appender name="all" class="ch.qos.logback.core.ConsoleAppender"><encoder><pattern>%m</pattern></encoder></appender>
          <appender name="few" class="ch.qos.logback.core.ConsoleAppender"><encoder><pattern>%m</pattern></encoder>
            <filter class="ch.qos.logback.classic.filter.ThresholdFilter"><level>WARN</level></filter></appender>
          <logger name="shop.orders"><appender-ref ref="all"/></logger>
          <root level="WARN"><appender-ref ref="few"/></root>
        </configuration>
        """);
    box.use(Libraries.of("logback"))
        .compile(
            Repl.SOURCE,
            ObservedFilesIT.OPERATOR,
            """
        public class App {
          public static void main(String[] arguments) throws Exception {
            for (String name : "shop.orders.A shop.orders.B shop.audit".split(" ")) org.slf4j.LoggerFactory.getLogger(name);
            Operator.main(arguments);
          }
        }
        """);
    Jvm app = box.start("", "App");

    assertThat(verdicts(app.ask("call set logging.level.shop.orders|DEBUG")))
        .containsExactly("applied 3 Logback loggers (one with a level of its own keeps that)");
    assertThat(verdicts(app.ask("call set logging.level.shop.audit|DEBUG")))
        .containsExactly(
            "applied 1 Logback logger (but every appender's threshold hides DEBUG lines)");
    assertThat(verdicts(app.ask("call set logging.level.shop.odrers|DEBUG")))
        .singleElement()
        .asString()
        .startsWith("unread no logger")
        .endsWith("did you mean shop.orders?)");
  }
}
