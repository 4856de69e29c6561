package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.HeapFiller;
import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The agent during and after a spell in which the app has taken all of the heap. */
class FullHeapIT {
  private static final String APP =
      """
      import dev.lamina.*;
      import java.lang.management.ManagementFactory;
      import java.time.Duration;
      import javax.management.ObjectName;

      public class App {
        @Setting("n") static int n;
        @Setting("brief") static int brief = 0;
        static volatile String heard;

        public static void main(String[] arguments) throws Exception {
          // As many servers do.
          Runtime runtime = Runtime.getRuntime();
          Thread.setDefaultUncaughtExceptionHandler((thread, e) -> { HeapFiller.release(); runtime.halt(99); });
          Lamina.config().onChange("n", change -> heard = change.after().get("n"));
          Repl.serve(words -> {
            switch (words[0]) {
              case "fill":
                Lamina.config().overrides().setFor("brief", "9", Duration.ofMillis(900));
                HeapFiller.fillFor(Long.parseLong(words[1]));
                return "free";
              case "exit": System.exit(3);
              case "watching":
                return Thread.getAllStackTraces().keySet().stream().anyMatch(t -> t.getName().equals("FileSystemWatchService"));
              case "healthy":
                return ManagementFactory.getPlatformMBeanServer().getAttribute(new ObjectName("dev.lamina:type=Config"), "Healthy");
              default: return n + " " + heard + " " + brief;
            }
          });
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private Jvm startAndFill(String options, int millis) {
    box.write("appsettings.json", "{\"n\": 1}");
    Jvm app =
        box.compile(Repl.SOURCE, HeapFiller.SOURCE, APP)
            .start(options, "-Xmx24m", "-XX:+UseSerialGC", "App");
    HeapFiller.awaitQuietAgent(box, app);
    app.awaitAnswer("watching", "true");
    box.write("appsettings.json", "{\"n\": 2}");
    app.awaitAnswer("state", "2 2 0");
    assertThat(app.ask("fill " + millis)).isEqualTo("free");
    return app;
  }

  @Test
  void afterwardsItPollsExpiresListensAndServesOperators() {
    Jvm app = startAndFill("poll=200ms", 1500);

    box.write("appsettings.json", "{\"n\": 3}");

    app.awaitAnswer("state", "3 3 0");
    app.awaitAnswer("healthy", "true");
    assertThat(box.lamina("explain", "n", "--pid", "" + app.pid()).stdout()).contains("n = 3");
    assertThat(app.exitCode()).isZero();
  }

  @Test
  void fileEventsComeBackAndTheJvmCanExit() {
    Jvm app = startAndFill("poll=1h", 500);

    box.write("appsettings.json", "{\"n\": 3}");

    app.awaitAnswer("state", "3 3 0");
    app.send("#0 exit");
    assertThat(app.exitCode()).isEqualTo(3);
  }
}
