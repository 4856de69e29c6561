package dev.lamina.smoke.ops;

import static dev.lamina.smoke.ops.Outputs.failed;
import static dev.lamina.smoke.ops.Outputs.ok;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the app could not take shows in the answer, the verdicts and the health. */
class HealthIT {
  private static final String SHOP =
      """
      import dev.lamina.*;
      import java.time.Duration;
      public class Shop {
        record Db(String url) {}
        record Range(int most) { Range { if (most > 9) throw new IllegalArgumentException("too wide"); } }
        static class Refunds { @Setting("window") static Duration window; }
        static class Search { @Setting("range") Range range; }
        @Setting("timeout") static Live<Integer> timeout;
        @Setting(value = "db", reload = false) static Db db;
        @Setting("db:pool") static int pool;
        static volatile int taken;

        public static void main(String[] arguments) throws Exception {
          timeout.onChange((old, now) -> {
            if (now < 250) throw new IllegalArgumentException("the pool wants more");
            taken = now;
          });
          Lamina.config().onChange("slow", change -> new java.util.concurrent.Semaphore(0).acquireUninterruptibly());
          Repl.serve(words -> switch (words[0]) {
            case "refund" -> Refunds.window;
            case "search" -> new Search().range;
            case "open" -> Object.class.getModule().isExported("jdk.internal.misc", Lamina.config().getClass().getModule());
            default -> taken;
          });
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();
  private Jvm app;

  @BeforeEach
  void start() {
    box.compile(Repl.SOURCE, SHOP);
    box.write(
        "appsettings.yaml",
        "timeout: 3000\nwindow: 30\nrange.most: 10\ndb: {url: a, pool: 1}\nSystemProperties.mode: fast");
    app = box.start("state=state", "-Dmode=slow", "Shop");
    assertThat(app.ask("taken")).isEqualTo("0");
  }

  private Jvm lamina(String command) {
    return box.lamina((command + " --pid=" + app.pid()).split(" ", -1));
  }

  private String unhealthyStatus() {
    Jvm status = lamina("status").finish();
    assertThat(status.exitCode()).isOne();
    return status.stdout() + status.stderr();
  }

  @Test
  void aClassThatHasFailedToInitializeIsAProblemForGood() {
    assertThat(app.ask("refund")).contains("has no unit");
    assertThat(ok(lamina("set window 30d"))).contains("needs restart  Shop$Refunds#window");
    assertThat(unhealthyStatus()).contains("Shop$Refunds: has failed to initialize");
  }

  @Test
  void aClassThatCanMakeNoInstanceIsAProblemUntilItCan() {
    assertThat(app.ask("search")).contains("too wide");
    assertThat(unhealthyStatus()).contains("too wide");

    ok(lamina("set range.most 9"));
    ok(lamina("status"));
    assertThat(app.ask("search")).isEqualTo("Range[most=9]");
  }

  @Test
  void anOperatorHearsOfAListenerThatFailsOrHangs() {
    assertThat(ok(lamina("set timeout 100")))
        .containsPattern("needs restart +the listener.*wants more");
    assertThat(unhealthyStatus()).contains("wants more");

    assertThat(ok(lamina("set timeout 500"))).doesNotContain("listener");
    assertThat(app.ask("taken")).isEqualTo("500");
    ok(lamina("status"));
    assertThat(ok(lamina("set slow 1"))).contains("\"slow\" has not finished");
    Jvm.await().until(() -> app.ask("problems").contains("\"slow\" has run for over 2 s"));
  }

  @Test
  void mustApplyPutsBackTheEarlierOverrideWithItsExpiry() throws IOException {
    ok(lamina("set timeout 500 --for=1h"));

    assertThat(failed(1, lamina("set timeout 100 --persist --must-apply")))
        .contains("wants more", "earlier override is back");
    assertThat(ok(lamina("explain timeout")))
        .contains("timeout = 500", "expires in")
        .doesNotContain("100");
    assertThat(Files.readString(box.folder.resolve("state/overrides.json")))
        .doesNotContain("timeout");
    ok(lamina("status"));
  }

  @Test
  void aBoundOnceRecordWarnsOnlyOfItsOwnKeys() {
    ok(lamina("set db:pool 2"));
    assertThat(app.ask("problems")).doesNotContain("restart");

    ok(lamina("set db:url b"));
    assertThat(app.ask("problems")).contains("db:url: has changed");
  }

  @Test
  void theJdkStaysClosedToTheAgentsLibraries() {
    assertThat(ok(lamina("explain SystemProperties:mode"))).contains("-D");
    assertThat(app.ask("open")).isEqualTo("false");
  }
}
