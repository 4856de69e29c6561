package dev.lamina.smoke.servers;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.tools.attach.VirtualMachine;
import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A server that a test has started, as an operator sees it. */
record RunningServer(Sandbox box, Jvm jvm) {
  /** Each planted secret has this in it. */
  static final String SECRET = "MARK";

  /** It reads the MBeans from inside, since the JDK's local connector listens on every address. */
  private static final String MBEAN_READER =
      """
      import java.lang.management.ManagementFactory;
      import java.nio.file.*;
      import java.util.Arrays;
      import javax.management.*;

      public class MBeanReader {
        public static void agentmain(String file) throws Exception {
          MBeanServer server = ManagementFactory.getPlatformMBeanServer();
          StringBuilder text = new StringBuilder();
          try {
            for (ObjectName name : server.queryNames(new ObjectName("dev.lamina:*"), null)) {
              MBeanInfo info = server.getMBeanInfo(name);
              text.append(name + " " + info + "\\n");
              for (MBeanAttributeInfo one : info.getAttributes()) {
                Object value = server.getAttribute(name, one.getName());
                text.append(Arrays.deepToString(new Object[] {one.getName(), value}) + "\\n");
              }
            }
          } catch (InstanceNotFoundException isBeingRegisteredAnew) {
            text.setLength(0);
          }
          Files.writeString(Path.of(file), text);
        }
      }
      """;

  /** Returns the flags of a server that gets the agent at its start, or else later. */
  static List<String> flags(boolean isAttached) {
    return isAttached ? List.of() : List.of(Sandbox.agent(""));
  }

  /** Takes a server that was started with {@link #flags}. */
  static RunningServer of(Sandbox box, Jvm jvm, boolean isAttached) {
    RunningServer server = new RunningServer(box, jvm);
    if (isAttached) {
      server.lamina("attach");
    }
    return server;
  }

  /** Runs a command, which must succeed and tell no secret. Returns it with single blanks. */
  String lamina(String... command) {
    List<String> arguments = new ArrayList<>(List.of(command));
    arguments.addAll(List.of("--pid", "" + jvm.pid()));
    Jvm run = box.lamina(arguments.toArray(String[]::new));
    assertThat(run.exitCode()).as("%s", run).isZero();
    assertThat(run.stdout() + run.stderr()).doesNotContain(SECRET);
    return run.stdout().replaceAll(" +", " ");
  }

  /** Checks that the MBeans have a section and a line of provenance, and no secret. */
  void assertMBeansShow(String section, String provenance) {
    Path classes = box.compileTo("reader", List.of(), MBEAN_READER);
    box.write("reader.mf", "Agent-Class: MBeanReader\n");
    List<String> pack = List.of("cfm", "reader.jar", "reader.mf", "-C", classes.toString(), ".");
    assertThat(box.tool("jar", pack).exitCode()).isZero();
    Jvm.await()
        .pollInterval(Duration.ofMillis(500))
        .until(
            () -> {
              String all = readMBeans();
              assertThat(all).doesNotContain(SECRET);
              return all.contains("name=" + section) && all.contains(provenance);
            });
  }

  private String readMBeans() throws Exception {
    Path file = box.folder.resolve("mbeans.txt");
    VirtualMachine machine = VirtualMachine.attach("" + jvm.pid());
    try {
      machine.loadAgent(box.folder.resolve("reader.jar").toString(), file.toString());
    } finally {
      machine.detach();
    }
    return Files.readString(file);
  }
}
