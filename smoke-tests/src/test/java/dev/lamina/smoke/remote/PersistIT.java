package dev.lamina.smoke.remote;

import static dev.lamina.smoke.remote.Fleet.FAST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** No write that {@code persist} has acknowledged is lost. */
class PersistIT {
  /** Prints the count that it finds, then counts on up to a limit, and prints each saved count. */
  static final String COUNTER =
      """
      import dev.lamina.*;

      public class Counter {
        public static void main(String[] arguments) {
          Config config = Lamina.config();
          int count = config.find("count", Integer.class).orElse(0);
          System.out.println("found " + count + " " + config.problems());
          while (++count <= Integer.getInteger("limit")) {
            config.overrides().persist("count", "" + count);
            System.out.print("saved " + count + ".\\n");
          }
        }
      }
      """;

  /** Writes keys of its own once its input ends, or without a name counts everyone's. */
  static final String WRITER =
      """
      import dev.lamina.*;

      public class Writer {
        public static void main(String[] arguments) throws Exception {
          System.out.println("notes: " + Lamina.config().children("notes").size());
          System.in.read();
          for (int i = 0; arguments.length > 0 && i < 100; i++) {
            Lamina.config().overrides().persist("notes:" + arguments[0] + i, "x");
          }
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  @BeforeEach
  void compile() {
    box.compile(COUNTER, WRITER);
  }

  @Test
  void killedAFewTimes() {
    killWhilePersisting(3);
  }

  @Test
  @Tag("slow")
  void killedAHundredTimes() {
    killWhilePersisting(100);
  }

  void killWhilePersisting(int times) {
    Random random = new Random(1);
    int acknowledged = 0;
    for (int round = 0; round <= times; round++) {
      int limit = round < times ? Integer.MAX_VALUE : 0;
      Jvm app = box.start("state=state", FAST, "-Dlimit=" + limit, "Counter");
      // The write that the kill interrupted may have got through, too.
      String found = app.awaitLine("found ");
      assertThat(found)
          .isIn("found " + acknowledged + " []", "found " + (acknowledged + 1) + " []");
      if (round < times) {
        app.awaitLine("saved " + (acknowledged + 2 + random.nextInt(20)) + ".");
        app.kill();
        List<String> saved = app.stdout().lines().filter(line -> line.endsWith(".")).toList();
        acknowledged = Integer.parseInt(saved.get(saved.size() - 1).replaceAll("\\D", ""));
      }
    }
  }

  @Test
  void twoJvmsThatShareAFolderLoseNoWrite() {
    List<Jvm> writers =
        List.of(
            box.start("state=state", FAST, "Writer", "a"),
            box.start("state=state", FAST, "Writer", "b"));
    writers.forEach(writer -> writer.awaitLine("notes: 0"));
    writers.forEach(writer -> writer.send("go"));
    writers.forEach(writer -> assertThat(writer.exitCode()).as("%s", writer).isZero());
    assertThat(box.start("state=state", FAST, "Writer").awaitLine("notes")).isEqualTo("notes: 200");
  }
}
