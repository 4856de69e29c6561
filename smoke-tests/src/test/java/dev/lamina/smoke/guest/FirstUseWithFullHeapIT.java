package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.HeapFiller;
import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the agent starts after {@code main} has begun initializes classes, and waits for room. */
class FirstUseWithFullHeapIT {
  /** Its record holds up the agent's loop in an expiry, until the heap is nearly full. */
  private static final String WATCHED_APP =
      """
      import dev.lamina.*;
      import java.nio.file.FileSystems;
      import java.time.Duration;

      public class App {
        static final Thread[] threads = new Thread[100];
        static volatile boolean isHeld;
        static volatile boolean isFull;

        public record Gate(int n) {
          public Gate {
            if (Thread.currentThread().getName().equals("lamina-loop")) {
              isHeld = true;
              while (!isFull) Thread.onSpinWait();
            }
          }
        }

        static boolean isWatching() {
          for (int i = Thread.currentThread().getThreadGroup().getParent().enumerate(threads); i-- > 0; ) {
            if (threads[i].getName().equals("FileSystemWatchService")) return true;
          }
          return false;
        }

        @Setting("gate") static Gate gate;

        public static void main(String[] arguments) throws Exception {
          // An override that is over before the call returns expires on this thread.
          while (!isHeld) {
            Lamina.config().overrides().setFor("gate:n", "9", Duration.ofMillis(5));
            while (!isHeld && gate.n() == 9) Thread.onSpinWait();
          }
          boolean before = isWatching();
          HeapFiller.fillLeaving(400_000);
          isFull = true;
          Thread.sleep(1500);
          boolean started = isWatching() && !before;
          HeapFiller.release();
          Repl.serve(words -> {
            if (words[0].equals("startedWhileFull")) return started;
            if (words[0].equals("watching")) return isWatching();
            FileSystems.getDefault().newWatchService().close();
            return "works";
          });
        }
      }
      """;

  /** The agent can't look for servers while the app holds their factory's monitor. */
  private static final String SERVING_APP =
      """
      import javax.management.*;

      public class App {
        static MBeanServer server;

        public static void main(String[] arguments) throws Exception {
          Repl.serve(words -> {
            if (words[0].equals("registered")) return server.isRegistered(new ObjectName("dev.lamina:type=Config"));
            int before;
            synchronized (MBeanServerFactory.class) {
              server = MBeanServerFactory.createMBeanServer();
              before = server.getMBeanCount();
              HeapFiller.fillLeaving(400_000);
            }
            Thread.sleep(1500);
            int added = server.getMBeanCount() - before;
            HeapFiller.release();
            return added;
          });
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private Jvm start(String source, String options) {
    return box.compile(Repl.SOURCE, HeapFiller.SOURCE, source)
        .start(options, "-Xmx24m", "-XX:+UseSerialGC", "App");
  }

  @Test
  void watchingWaitsForRoom() {
    box.write("appsettings.json", "{\"gate\": {\"n\": 1}}");
    Jvm app = start(WATCHED_APP, "jmx=off,poll=1h");

    assertThat(app.ask("startedWhileFull")).isEqualTo("false");

    app.awaitAnswer("watching", "true");
    box.write("appsettings.json", "{\"gate\": {\"n\": 2}}");
    app.awaitAnswer("get gate:n", "2");
    app.awaitAnswer("problems", "[]");
    assertThat(app.ask("ownWatchService")).isEqualTo("works");
  }

  @Test
  void mbeansWaitForRoom() {
    Jvm app = start(SERVING_APP, "");
    HeapFiller.awaitQuietAgent(box, app);

    assertThat(app.ask("addedWhileFull")).isEqualTo("0");

    app.awaitAnswer("registered", "true");
    app.awaitAnswer("problems", "[]");
  }

  @Test
  void withoutTheJdksWatchClassesPollingGoesOnAndAllIsHealthy() throws Exception {
    // A class of another name gives the same error as one whose initializer has failed.
    Path lost = Files.createDirectories(box.folder.resolve("patch/sun/nio/fs"));
    try (InputStream other = Object.class.getResourceAsStream("Void.class")) {
      Files.copy(other, lost.resolve("AbstractWatchKey.class"));
    }
    Jvm app =
        box.compile(Repl.SOURCE).start("poll=100ms", "--patch-module", "java.base=patch", "Repl");
    app.awaitStderr("no file events, since the JVM has lost a class for them");

    box.write("appsettings.json", "{\"n\": 2}");

    app.awaitAnswer("get n", "2");
    assertThat(app.ask("problems")).isEqualTo("[]");
  }
}
