package dev.lamina.smoke.ops;

import static dev.lamina.smoke.ops.Outputs.ok;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever files an app is given, to look at them must not cost it its heap. */
class SmallHeapIT {
  private static final String READER =
      """
      import java.lang.management.ManagementFactory;
      import javax.management.*;
      public class Reader {
        public static void main(String[] arguments) throws Exception {
          byte[][] own = new byte[24 * 16][1 << 16];
          Repl.serve(words -> {
            MBeanServer server = ManagementFactory.getPlatformMBeanServer();
            while (!server.isRegistered(new ObjectName("dev.lamina:type=Config"))) Thread.onSpinWait();
            for (ObjectName name : server.queryNames(new ObjectName("dev.lamina:*"), null)) {
              try {
                for (MBeanAttributeInfo one : server.getMBeanInfo(name).getAttributes()) server.getAttribute(name, one.getName());
              } catch (InstanceNotFoundException isBeingRegisteredAgain) {}
            }
            return own.length;
          });
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n"));
  }

  /** The last ones are just within the budget for bytes, and as costly as their formats allow. */
  private static String contentOf(String name) {
    return switch (name) {
      case "12mb.yaml" -> lines(300_000, n -> "- id: " + n + "\n  name: item" + n + "\n  price: 3");
      case "3mb.properties" -> lines(200_000, n -> "item." + n + "=3");
      case "aliases.yaml" -> "a: &a " + "x".repeat(50_000) + "\nb: [" + "*a,".repeat(600) + "]";
      case "long-key.yaml" -> "? " + "k".repeat(60_000) + "\n: [" + "1,".repeat(3000) + "]";
      case "anchor.yaml" -> "a: &a [" + "1,".repeat(60_000) + "]";
      case "items.toml" -> "a = [" + "1,".repeat(60_000) + "]";
      default -> lines(3900, n -> "section" + n % 150 + ".key" + n + "=" + n);
    };
  }

  @ParameterizedTest
  @CsvSource({
    "12mb.yaml,too large",
    "3mb.properties,too large",
    "aliases.yaml,too large",
    "long-key.yaml,too large",
    "anchor.yaml,too large",
    "items.toml,too large",
    "fits.properties,observed"
  })
  void aHostWith64MegabytesOutlivesEveryLookAndCommand(String name, String state) {
    box.compile(Repl.SOURCE, READER).write(name, contentOf(name));
    box.write("small.properties", "port=9092");
    Jvm app =
        box.start("", "-Xmx64m", "-XX:+ExitOnOutOfMemoryError", "Reader", name, "small.properties");
    String pid = "--pid=" + app.pid();

    assertThat(app.ask("read")).isEqualTo("384");
    assertThat(ok(box.lamina("status", pid))).contains(name + ": " + state);
    assertThat(ok(box.lamina("explain", "port", pid))).contains("port = 9092");
    List<String> commands =
        state.equals("observed")
            ? List.of(
                "show --all",
                "show --format=json",
                "show --format=flat",
                "show --unread",
                "set other 1",
                "unset other",
                "level a DEBUG",
                "level",
                "reload",
                "history")
            : List.of("show --all");
    for (String command : commands) {
      ok(box.lamina((command + " " + pid).split(" ", -1)));
    }
    box.lamina("diff", pid).finish();

    assertThat(app.ask("read")).isEqualTo("384");
    assertThat(app.finish().exitCode()).isZero();
  }
}
