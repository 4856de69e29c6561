package dev.lamina.smoke.guest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A start from {@code Launcher-Agent-Class}, without {@code -javaagent}. */
class ManifestStartIT {
  private static final String LAUNCHER = "dev.lamina.boot.Launcher";
  private static final String APP =
      """
      import dev.lamina.Setting;
      import java.util.logging.*;

      public class App {
        @Setting("size") static int size = 1;
        @Setting("name") String name = "default";

        public static void main(String[] arguments) throws Exception {
          Repl.serve(words -> switch (words[0]) {
            case "fields" -> size + " " + new App().name;
            case "debugs" -> Logger.getLogger("shop").isLoggable(Level.FINE);
            default -> "ok";
          });
        }

        public static class EarlyAgent {
          public static void premain(String argument) { App.class.getName(); }
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();
  private final Manifest manifest = new Manifest();
  private final Attributes attributes = manifest.getMainAttributes();

  @BeforeEach
  void writeApp() {
    box.compile(Repl.SOURCE, APP).write("appsettings.json", "{\"size\": 2, \"name\": \"file\"}");
    attributes.putValue("Manifest-Version", "1.0");
    attributes.putValue("Main-Class", "App");
    attributes.putValue("Launcher-Agent-Class", LAUNCHER);
  }

  /** Packs the app with all of the agent merged in, or else with the agent on its Class-Path. */
  private void pack(String name, boolean isMerged) throws IOException {
    if (!isMerged) {
      attributes.putValue("Class-Path", Sandbox.JAR.toUri().toString());
    }
    pack(name, entry -> isMerged);
  }

  private void pack(String name, Predicate<String> isMerged) throws IOException {
    OutputStream file = new BufferedOutputStream(Files.newOutputStream(box.folder.resolve(name)));
    try (JarOutputStream out = new JarOutputStream(file, manifest);
        Stream<Path> classes = Files.list(box.folder.resolve("classes"));
        ZipFile agent = new ZipFile(Sandbox.JAR.toFile())) {
      out.setLevel(Deflater.NO_COMPRESSION);
      for (Path one : classes.toList()) {
        out.putNextEntry(new ZipEntry(one.getFileName().toString()));
        Files.copy(one, out);
      }
      for (ZipEntry entry : agent.stream().toList()) {
        if (!entry.getName().startsWith("META-INF/") && isMerged.test(entry.getName())) {
          out.putNextEntry(new ZipEntry(entry.getName()));
          agent.getInputStream(entry).transferTo(out);
        }
      }
    }
  }

  private static void assertNotStarted(Jvm app, String... messages) {
    assertThat(app.exitCode()).as("%s", app).isEqualTo(78);
    assertThat(app.stderr()).contains(messages).contains("the app was not started");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void fillsTheMainClassFollowsEditsAndRefusesABadFile(boolean isMerged) throws IOException {
    // A command that starts with "java." is otherwise one of the JDK's tools.
    pack("java.shop.jar", isMerged);
    Jvm app = box.java("-jar", "java.shop.jar", "--name", "two words");
    assertThat(app.ask("fields")).isEqualTo("2 two words");
    box.write("appsettings.json", "{\"size\": 3}");
    app.awaitAnswer("fields", "3 two words");
    assertThat(app.finish().stderr()).isEmpty();

    box.write("appsettings.json", "{\"size\" 3}");
    assertNotStarted(box.java("-jar", "java.shop.jar"), "appsettings.json:1: expected a colon");
  }

  @Test
  void optionsComeFromPropertiesAndVariables() throws IOException {
    pack("app.jar", false);
    box.write("appsettings.Staging.json", "{\"size\": 4}");
    box.variables.putAll(Map.of("LAMINA_ENV_PREFIX", "SHOP_", "SHOP_NAME", "variable"));
    assertThat(box.java("-Dlamina.environment=Staging", "-jar", "app.jar").ask("fields"))
        .isEqualTo("4 variable");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void withTheFlagTooThereIsOneStartAndItsOptionsHold(boolean isMerged) throws IOException {
    pack("app.jar", isMerged);
    box.write("appsettings.Staging.json", "{\"size\": 4}");
    String log = "-Xlog:class+load:file=classes.log";
    Jvm app = box.java(Sandbox.agent("environment=Staging"), log, "-jar", "app.jar");
    Jvm off = box.java(Sandbox.agent("enabled=false"), "-jar", "app.jar");

    assertThat(app.ask("fields")).isEqualTo("4 file");
    assertThat(app.finish().stderr()).isEmpty();
    assertThat(Files.readAllLines(box.folder.resolve("classes.log")))
        .filteredOn(line -> line.contains(" dev.lamina.agent.Agent "))
        .hasSize(1);
    assertThat(off.ask("fields")).isEqualTo("1 default");
  }

  @Test
  void commandLineStillGetsNoAgentFromAFlag() {
    box.write("appsettings.json", "broken");
    box.variables.put("JAVA_TOOL_OPTIONS", Sandbox.agent(""));
    assertThat(box.lamina("--version").exitCode()).isZero();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void commandsFindSuchAJvmAlsoWhenItHasNoThreadOfTheAgent() throws IOException {
    String name = "app-" + UUID.randomUUID();
    pack(name + "-live.jar", true);
    pack(name + "-off.jar", false);
    Jvm live = box.java("-jar", name + "-live.jar");
    Jvm off = box.java("-Dlamina.jmx=off", "-Dlamina.watch=false", "-jar", name + "-off.jar");
    Stream.of(live, off).forEach(jvm -> jvm.ask("ready"));
    Jvm refused = box.java("-jar", Sandbox.JAR.toString(), "status", "--pid", name + "-off");

    assertThat(box.lamina("ps").stdout())
        .containsPattern("(?m)^" + live.pid() + " .* " + name + "-live.jar$")
        .containsPattern("(?m)^" + off.pid() + " .* " + name + "-off.jar$");
    assertThat(box.lamina("set", "size", "5", "--pid", name + "-live").exitCode()).isZero();
    assertThat(live.ask("fields")).isEqualTo("5 file");
    assertThat(refused.finish().stderr()).contains("with jmx=off, the agent takes no commands");
  }

  @Test
  void loggingThatRanEarlierNeedsTheSecondLineOfTheManifest() throws IOException {
    box.write("appsettings.json", "{\"Logging\": {\"LogLevel\": {\"shop\": \"Debug\"}}}");
    pack("one-line.jar", false);
    attributes.putValue("Can-Retransform-Classes", "true");
    pack("two-lines.jar", false);
    // The JDK's JMX agent starts before the launcher does, and logs through java.util.logging.
    Jvm lacking = box.java("-Dcom.sun.management.jmxremote", "-jar", "one-line.jar");
    Jvm whole = box.java("-Dcom.sun.management.jmxremote", "-jar", "two-lines.jar");

    assertThat(whole.ask("debugs")).isEqualTo("true");
    assertThat(whole.finish().stderr()).isEmpty();
    assertThat(lacking.ask("get Logging:LogLevel:shop")).isEqualTo("Debug");
    assertThat(lacking.finish().stderr())
        .contains("java.util.logging.Logger", "add Can-Retransform-Classes: true");
  }

  @Test
  void classOfAMergedJarThatAnotherAgentLoadedIsRefused() throws IOException {
    attributes.putValue("Premain-Class", "App$EarlyAgent");
    pack("app.jar", true);
    assertNotStarted(
        box.java("-javaagent:app.jar", "-jar", "app.jar"), "App: was loaded before Lamina started");
  }

  @Test
  void mergeThatLeftThePrivateFolderOutIsExplained() throws IOException {
    pack("app.jar", entry -> entry.startsWith("dev/"));
    assertNotStarted(
        box.java("-jar", "app.jar"), "app.jar holds only a part of the agent; merge all");
  }

  /** The shade plug-in rewrites each string of a class that starts with a relocated package. */
  @Test
  void relocatingTheAppsOwnLibrariesCannotHideThePrivateOnes() throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(Sandbox.JAR);
        Stream<Path> classes = Files.list(jar.getPath("dev/lamina/boot"))) {
      assertThat(classes)
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(Files.readString(file, ISO_8859_1))
                      .doesNotContainPattern("fasterxml|tomlj|picocli|snakeyaml|bytebuddy"));
    }
  }

  @Test
  void springBootJarStartsWithTheAgentBesideItButNotInAJarMode() throws IOException {
    box.use(Libraries.of("boot4", "logback"))
        .compile(
            """
            import org.springframework.boot.SpringApplication;

            public class BootApp {
              public static void main(String[] arguments) throws Exception {
                var environment = SpringApplication.run(BootApp.class).getEnvironment();
                System.out.println("Spring has " + environment.getProperty("name"));
                App.main(arguments);
              }
            }
            """);
    box.write("classes/appsettings.json", "{\"name\": \"packed\"}");
    box.write("appsettings.json", "{\"size\": 2}");
    List<Path> libraries =
        Stream.concat(Libraries.of("boot4", "logback").stream(), Stream.of(Sandbox.JAR)).toList();
    try (FileSystem jar = FileSystems.newFileSystem(BootJar.pack(box, "BootApp", libraries))) {
      Path file = jar.getPath(JarFile.MANIFEST_NAME);
      String lines = "\r\nLauncher-Agent-Class: " + LAUNCHER + "\r\nClass-Path: lamina.jar\r\n";
      Files.writeString(file, Files.readString(file).strip() + lines);
    }
    Files.copy(Sandbox.JAR, box.folder.resolve("lamina.jar"));

    Jvm app = box.java("-XX:TieredStopAtLevel=1", "-jar", "shop.jar");
    assertThat(app.ask("fields")).isEqualTo("2 packed");
    assertThat(app.finish().stdout()).contains("Spring has packed");

    box.write("appsettings.json", "broken");
    assertThat(box.java("-Djarmode=unknown", "-jar", "shop.jar").finish().stderr())
        .contains("Unsupported jarmode")
        .doesNotContain("appsettings.json");
  }
}
