package dev.lamina.smoke.remote;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import dev.lamina.testservers.PostgresServer;
import dev.lamina.testservers.Store;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** JVMs that follow one store, in which two numbers are always written together. */
final class Fleet {
  static final String FAST = "-XX:TieredStopAtLevel=1";

  static final String APP =
      """
      import dev.lamina.Setting;
      import java.lang.management.ManagementFactory;
      import javax.management.ObjectName;

      public class App {
        static volatile int torn;

        record Pair(int first, java.util.List<String> more, int second) {
          Pair {
            if (first != second) torn++;
          }
        }

        @Setting("pair") static Pair pair;

        public static void main(String[] arguments) throws Exception {
          Repl.serve(words -> switch (words[0]) {
            case "torn" -> torn;
            case "value" -> pair.first();
            default -> ManagementFactory.getPlatformMBeanServer()
                .getAttribute(new ObjectName("dev.lamina:type=Config"), words[0]);
          });
        }
      }
      """;

  final List<Jvm> jvms = new ArrayList<>();
  private final Sandbox box;
  private final Store store;
  private int value;

  Fleet(Sandbox box, Store store) {
    this.box = box;
    this.store = store;
    box.use(List.of(postgresDriver())).compile(APP, Repl.SOURCE);
    logInToPostgres(box);
    write();
  }

  static void logInToPostgres(Sandbox box) {
    box.variables.put("LAMINA__JDBC__USER", PostgresServer.USER);
    box.variables.put("LAMINA__JDBC__PASSWORD", PostgresServer.PASSWORD);
    box.variables.put("LAMINA__JDBC__POLL_INTERVAL", "100ms");
  }

  static Path postgresDriver() {
    return Sandbox.jarOf(org.postgresql.Driver.class);
  }

  /** Starts a JVM that has a state folder of its own. */
  Jvm start(String name, String startTimeout) {
    String options = "jmx=eager,state=" + name + ",source=" + store.location();
    return box.start(options, FAST, "App", "--Lamina:StartTimeout=" + startTimeout);
  }

  void grow(int size) {
    while (jvms.size() < size) {
      jvms.add(start("jvm" + jvms.size(), "2m"));
    }
    awaitAgreement();
  }

  void write() {
    String text = Integer.toString(++value);
    store.set(Map.of("pair:first", text, "pair:second", text));
  }

  void assertAllHold() {
    jvms.forEach(jvm -> assertThat(jvm.ask("value")).isEqualTo(Integer.toString(value)));
  }

  /** Waits until every JVM has the last value and no problem, and checks that none was torn. */
  void awaitAgreement() {
    for (Jvm jvm : jvms) {
      jvm.awaitAnswer("value", Integer.toString(value));
      jvm.awaitAnswer("problems", "[]");
      jvm.awaitAnswer("Healthy", "true");
      assertThat(jvm.ask("torn")).isEqualTo("0");
    }
  }

  void awaitProblem(String... texts) {
    for (Jvm jvm : jvms) {
      Jvm.await().untilAsserted(() -> assertThat(jvm.ask("problems")).contains(texts));
      assertThat(jvm.ask("Healthy")).isEqualTo("false");
    }
  }

  /** Sends {@code STOP} or {@code CONT} to the JVMs. */
  void signal(String name) throws Exception {
    for (Jvm jvm : jvms) {
      Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + jvm.pid()).start();
      assertThat(kill.waitFor()).isZero();
    }
  }
}
