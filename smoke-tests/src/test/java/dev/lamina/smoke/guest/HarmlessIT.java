package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the agent must not do to a JVM that has no use for it. */
class HarmlessIT {
  private static final String PLAIN =
      """
      public class Plain {
        public static void main(String[] arguments) {
          System.out.println("out " + String.join("|", arguments));
          System.err.println("err " + System.getProperty("java.vm.info"));
          if (arguments.length > 0) {
            System.out.println(new java.util.TreeSet<>(System.getProperties().keySet()).stream()
                .filter(name -> !name.toString().startsWith("jdk.module")).toList());
            throw new IllegalStateException("the app's own end");
          }
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void appWithoutConfigurationPrintsAndEndsAsWithoutTheAgent() {
    box.compile(PLAIN);
    Jvm without = box.java("-cp", box.classPath(), "Plain", "--a", "-x=", "b c").finish();
    Jvm with = box.start("", "Plain", "--a", "-x=", "b c").finish();

    assertThat(without.exitCode()).isEqualTo(1);
    assertThat(with.exitCode()).isEqualTo(1);
    assertThat(with.stdout()).isEqualTo(without.stdout());
    assertThat(with.stderr()).isEqualTo(without.stderr());
  }

  @Test
  void appWithoutFrameworksLoadsNoneAndOnlyTheClassesThatWaitForThem() throws IOException {
    box.compile(PLAIN);

    assertThat(box.start("", "-Xlog:class+load:file=loaded.txt:none", "Plain").exitCode()).isZero();

    List<String> loaded =
        Files.readAllLines(box.folder.resolve("loaded.txt")).stream()
            .map(line -> line.split(" ", -1)[0])
            .toList();
    assertThat(loaded)
        .filteredOn(name -> name.matches("dev.lamina.(agent.hook|integrations).*"))
        .containsExactlyInAnyOrder(
            "dev.lamina.agent.hook.FrameworkHooks", "dev.lamina.integrations.levels.LevelBinding");
    assertThat(loaded)
        .noneMatch(name -> name.matches("(java.util.logging|javax.net.ssl|net.bytebuddy)\\..*"));
  }

  @Test
  void disabledAgentReadsNothingAndStartsNoThread() {
    box.compile(
        """
        public class App {
          @dev.lamina.Setting("retries") static int retries = 3;

          public static void main(String[] arguments) {
            System.out.print(retries + " " + App.class.getDeclaredFields().length + " "
                + Thread.getAllStackTraces().keySet().toString().contains("lamina"));
          }
        }
        """);
    box.write("appsettings.json", "{\"retries\": 5, broken");

    Jvm app = box.start("enabled=false", "-Xlog:class+load:file=classes.log", "App").finish();

    assertThat(app.stdout()).isEqualTo("3 1 false");
    assertThat(box.folder.resolve("classes.log"))
        .content()
        .contains("OptionsReader")
        .doesNotContain("engine.Engine");
    assertThat(app.stderr()).isEmpty();
  }

  @Test
  void toolsOfTheJdkAndLaminasOwnCommandLineAreLeftAlone() {
    box.write("appsettings.json", "{broken");
    box.variables.put("JAVA_TOOL_OPTIONS", Sandbox.agent(""));

    List<Jvm> tools =
        List.of(
            box.tool("javac", List.of("-version")),
            box.tool("jar", List.of("--version")),
            box.tool("keytool", List.of("-help")),
            box.tool("jcmd", List.of("-h")),
            box.java("-version"),
            box.lamina("--help"));

    for (Jvm tool : tools) {
      assertThat(tool.exitCode()).as("%s", tool).isZero();
      assertThat(tool.stderr()).doesNotContain("appsettings", "lamina: ");
    }
    assertThat(box.compile(PLAIN).java("-cp", box.classPath(), "Plain").exitCode()).isEqualTo(78);
  }

  @Test
  void loadedTwiceTheFirstWinsAndItsThreadsAreNamedDaemons() {
    box.compile(
        Repl.SOURCE,
        """
        public class App {
          @dev.lamina.Setting("zone") static String zone;

          public static void main(String[] arguments) throws Exception {
            Repl.serve(words -> words[0].equals("zone") ? zone : Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread != Thread.currentThread() && (thread.getName().contains("lamina") || !thread.isDaemon()))
                .map(thread -> thread.getName() + " " + thread.isDaemon() + " " + thread.getContextClassLoader().getClass().getSimpleName())
                .collect(java.util.stream.Collectors.joining("\\n")));
          }
        }
        """);
    box.write("appsettings.First.json", "{\"zone\": \"first\"}");
    box.write("appsettings.Second.json", "{broken");
    box.variables.put("JAVA_TOOL_OPTIONS", Sandbox.agent("environment=First"));
    Jvm app = box.start("environment=Second", "App");

    assertThat(app.ask("zone")).isEqualTo("first");
    box.write("appsettings.First.json", "{\"zone\": \"edited\"}");
    app.awaitAnswer("zone", "edited");
    assertThat(app.ask("threads").lines())
        .isNotEmpty()
        .doesNotHaveDuplicates()
        .allMatch(line -> line.matches("lamina\\S* true PrivateLoader"));
    assertThat(app.exitCode()).isZero();
  }

  @Test
  void serializableClassesKeepTheirVersionAndReadEachOthersStreams() {
    box.compile(
        """
        import dev.lamina.Setting;
        import java.io.*;
        import java.util.*;

        public class App {
          static class Cart implements Serializable {
            @Setting("size") int size = 1;
            @Setting("name") protected static String name = "own";
            private Cart() {}
            void add(String item) {}
          }
          static class Declared implements Serializable {
            private static final long serialVersionUID = 7;
            @Setting("size") int size = 1;
          }
          static class Inherits extends ArrayList<String> implements Runnable {
            static final Object LOCK = new Object();
            @Setting("size") public long size = 1;
            public void run() {}
          }

          public static void main(String[] arguments) throws Exception {
            for (Class<?> type : List.of(Cart.class, Declared.class, Inherits.class)) {
              ObjectStreamClass stream = ObjectStreamClass.lookup(type);
              System.out.println(stream + " " + Arrays.toString(stream.getFields()));
            }
            if (new File("cart").exists()) {
              System.err.print(((Cart) new ObjectInputStream(new FileInputStream("cart")).readObject()).size);
            }
            try (var out = new ObjectOutputStream(new FileOutputStream("cart"))) {
              out.writeObject(new Cart());
            }
          }
        }
        """);
    box.write("appsettings.json", "{\"size\": 5}");

    Jvm with = box.start("", "App").finish();
    Jvm without = box.java("-cp", box.classPath(), "App").finish();

    assertThat(with.stdout()).hasLineCount(3).isEqualTo(without.stdout());
    assertThat(without.stderr()).as("what the woven class wrote").isEqualTo("5");
  }

  @Test
  void jarOffersNoServiceButJconsolesLeavesTheBootPathAloneAndHasAnEntryForJava8()
      throws IOException {
    try (JarFile jar = new JarFile(Sandbox.JAR.toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .filteredOn(name -> name.matches("META-INF/services/.+"))
          .containsExactly("META-INF/services/com.sun.tools.jconsole.JConsolePlugin");
      assertThat(jar.getManifest().getMainAttributes().getValue("Boot-Class-Path")).isNull();
      byte[] entry = jar.getInputStream(jar.getEntry("dev/lamina/boot/Entry.class")).readAllBytes();
      assertThat(entry[7]).as("the class file version").isEqualTo((byte) 52);
    }
  }
}
