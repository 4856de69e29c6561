package dev.lamina.smoke.ops;

import static dev.lamina.smoke.ops.Outputs.failed;
import static dev.lamina.smoke.ops.Outputs.ok;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * A JDK for Windows under Wine. The property {@code lamina.windowsJdk} names its folder. The class
 * has a Wine prefix of its own, in which no other process of this machine can be seen.
 */
@Tag("slow")
class WindowsIT {
  private static final String SHOP =
      """
      public class Shop {
        public static void main(String[] arguments) throws Exception {
          // Wine can't tell how much waits in a pipe of Linux's.
          System.setIn(new java.io.FileInputStream(java.io.FileDescriptor.in) {
            @Override public int available() { return 0; }
          });
          Repl.serve(words -> ProcessHandle.current().pid());
        }
      }
      """;

  private static Path wine;
  private static Path jdk;
  private static Map<String, String> variables;

  /**
   * Wine's services run as long as any program does, and keep the output of the first one open. So
   * this one is first, and stays.
   */
  private static Process first;

  @RegisterExtension final Sandbox box = new Sandbox();

  @BeforeAll
  static void startWine(@TempDir Path home) throws IOException, InterruptedException {
    String given = System.getProperty("lamina.windowsJdk", "");
    // A conda package has the JDK further down.
    jdk = firstWith("bin/java.exe", Stream.of(given + "/Library/lib/jvm", given));
    assumeTrue(!given.isEmpty() && jdk != null, "-Dlamina.windowsJdk names no JDK for Windows");
    Path bin = firstWith("wine", Stream.of(System.getenv("PATH").split(File.pathSeparator)));
    assumeTrue(bin != null, "Wine is not installed");
    wine = bin.resolve("wine");
    variables =
        Map.of(
            "PATH",
            System.getenv("PATH"),
            "LANG",
            "C.UTF-8",
            "HOME",
            home.toString(),
            "WINEPREFIX",
            home.resolve("prefix").toString(),
            "WINEDEBUG",
            "-all",
            // Wine would offer to download the first two, and write menu entries with the third.
            "WINEDLLOVERRIDES",
            "mscoree,mshtml,winemenubuilder.exe=");
    first = quietly(wine, "cmd").redirectOutput(Redirect.PIPE).start();
    assertThat(first.getInputStream().read()).as("the prompt of cmd").isPositive();
  }

  private static Path firstWith(String file, Stream<String> folders) {
    return folders
        .map(folder -> Path.of(folder).toAbsolutePath())
        .filter(folder -> Files.exists(folder.resolve(file)))
        .findFirst()
        .orElse(null);
  }

  private static ProcessBuilder quietly(Path program, String word) {
    ProcessBuilder builder = new ProcessBuilder(program.toString(), word);
    builder.environment().clear();
    builder.environment().putAll(variables);
    return builder.redirectOutput(Redirect.DISCARD).redirectError(Redirect.DISCARD);
  }

  @AfterAll
  static void letWineEnd() throws IOException, InterruptedException {
    if (first != null) {
      first.getOutputStream().close();
      Process waiting = quietly(wine.resolveSibling("wineserver"), "--wait").start();
      assertThat(waiting.waitFor(2, TimeUnit.MINUTES)).as("Wine has ended").isTrue();
      // One of the drives is a link to the root folder, which no clean-up should come near.
      try (Stream<Path> drives = Files.list(Path.of(variables.get("WINEPREFIX"), "dosdevices"))) {
        drives.forEach(link -> link.toFile().delete());
      }
    }
  }

  @BeforeEach
  void compile() {
    box.compile(Repl.SOURCE, SHOP).variables.putAll(variables);
  }

  private static String onDrive(Path path) {
    return "Z:" + path.toString().replace('/', '\\');
  }

  private Jvm java(List<String> flags, String... words) {
    List<String> command = new ArrayList<>(List.of(jdk.resolve("bin/java.exe").toString()));
    command.add("-XX:TieredStopAtLevel=1");
    command.addAll(flags);
    command.addAll(List.of(words));
    return box.tool(wine.toString(), command);
  }

  private Jvm withAgent(String options, String... words) {
    String agent = "-javaagent:" + onDrive(Sandbox.JAR) + (options.isEmpty() ? "" : "=" + options);
    return java(List.of(agent, "-cp", "classes"), words);
  }

  private Jvm withoutAgent(String... words) {
    return java(List.of("-cp", "classes"), words);
  }

  private Jvm lamina(String... words) {
    return java(List.of("-jar", onDrive(Sandbox.JAR)), words);
  }

  private static String rowOf(String pid, String app) {
    return "(?m)^" + pid + " .*Z +" + app + "$";
  }

  @Test
  void psAndPidReachAJvmWithATemporaryFolderOfItsOwn() throws IOException {
    box.write("appsettings.json", "{\"size\": 1}");
    Path temporary = Files.createDirectory(box.folder.resolve("temp"));
    Jvm app = withAgent("", "-Djava.io.tmpdir=" + onDrive(temporary), "Shop", "--pin=MARK");
    String pid = app.ask("pid");
    String other = withoutAgent("Shop").ask("pid");

    assertThat(ok(lamina("ps")))
        .containsPattern(rowOf(pid, "Shop"))
        .doesNotContainPattern(rowOf(other, "Shop"))
        .doesNotContain("MARK");
    ok(lamina("set", "size", "2 or 3", "--pid", "Shop"));
    assertThat(app.ask("get size")).isEqualTo("2 or 3");
    assertThat(ok(lamina("history", "--pid", pid))).contains("size", "command line");
    ok(lamina("undo", "--pid", pid));
    assertThat(app.ask("get size")).isEqualTo("1");
    assertThat(failed(1, lamina("status", "--pid", other))).contains("does not run the agent");
    try (Stream<Path> files = Files.walk(Path.of(variables.get("WINEPREFIX"), "drive_c/users"))) {
      assertThat(files).noneMatch(file -> file.getFileName().toString().startsWith(".lamina"));
    }
  }

  @Test
  void commandsAtTheSameTimeAllGetTheirTurn() {
    Jvm app = withAgent("", "Shop");
    String pid = app.ask("pid");
    List<String> keys = List.of("a", "b", "c");
    keys.stream().map(key -> lamina("set", key, "1", "--pid", pid)).toList().forEach(Outputs::ok);
    assertThat(keys.stream().map(key -> app.ask("get " + key))).containsOnly("1");
  }

  @Test
  void anAttachedJvmIsListedAndASecondAttachIsRefused() {
    String pid = withoutAgent("Shop").ask("pid");

    assertThat(ok(lamina("attach", "--pid", "Shop", "--environment", "Staging")))
        .startsWith("Attached to " + pid + ", in the environment Staging");
    assertThat(ok(lamina("ps"))).containsPattern(rowOf(pid, "Shop"));
    assertThat(failed(1, lamina("attach", "--pid", pid, "--environment", "Test")))
        .contains("runs the agent already");
  }

  @Test
  void anAgentThatTakesNoCommandsIsKnownToo() {
    String pid = withoutAgent("Shop").ask("pid");

    assertThat(ok(lamina("attach", "--pid", pid, "--jmx", "off"))).startsWith("Loaded the agent");
    assertThat(failed(1, lamina("attach", "--pid", pid))).contains("runs the agent already");
    assertThat(failed(1, lamina("status", "--pid", pid))).contains("jmx=off");
  }

  @Test
  void aJvmWithoutCountersIsReachedByItsPidButNotAttachedTo() {
    String pid = withAgent("", "-XX:-UsePerfData", "Shop").ask("pid");

    assertThat(ok(lamina("status", "--pid", pid))).contains("Production");
    assertThat(failed(1, lamina("attach", "--pid", pid))).contains("-XX:-UsePerfData");
  }

  @Test
  void aJvmThatShutsOutLocalToolsIsLeftAlone() {
    String flag = "-XX:+DisableAttachMechanism";
    String agent = withAgent("", flag, "Shop").ask("pid");
    String plain = withoutAgent(flag, "Shop").ask("pid");

    assertThat(failed(1, lamina("set", "a", "1", "--pid", agent))).contains(flag);
    assertThat(failed(1, lamina("attach", "--pid", plain))).contains("turned off");
  }

  @Test
  void anArgumentThatMayHaveBeenCutGetsAWarning() {
    Jvm cut = withAgent("strict=true", "Shop", "--size=1", "--name=Ada Lovelace");
    Jvm whole = withAgent("", "-Dname=Ada Lovelace", "Shop", "start", "--size=1", "--zone", "eu");

    assertThat(cut.ask("problems")).contains("argument --name").doesNotContain("--size");
    assertThat(cut.finish().stderr())
        .containsOnlyOnce("argument --name")
        .contains("up to the next space")
        .doesNotContain("Ada", "Lovelace");
    assertThat(whole.ask("get name")).isEqualTo("Ada Lovelace");
    assertThat(whole.ask("get zone")).isEqualTo("eu");
    assertThat(whole.finish().stderr()).doesNotContain("lamina");
  }

  @Test
  void theScriptKeepsArgumentsAndStatus() throws IOException {
    Path tools = Files.createDirectory(box.folder.resolve("my tools (x86)"));
    Files.copy(Sandbox.JAR, tools.resolve("lamina.jar"));
    Files.copy(Sandbox.JAR.resolveSibling("lamina.cmd"), tools.resolve("lamina.cmd"));
    Path java = Files.createSymbolicLink(box.folder.resolve("my java (x86)"), jdk);

    assertThat(failed(2, script("--version"))).contains("no java on the PATH");
    box.variables.put("WINEPATH", onDrive(java.resolve("bin")));
    assertThat(ok(script("--version"))).startsWith("lamina ");
    box.variables.put("JAVA_HOME", onDrive(tools));
    assertThat(failed(2, script("--version"))).contains("set JAVA_HOME to Java 17");
    box.variables.remove("WINEPATH");
    box.variables.put("JAVA_HOME", '"' + onDrive(java) + '"');
    assertThat(ok(script("explain name -- \"--name=Ada & Co!\""))).startsWith("name = Ada & Co!");
    assertThat(script("explain missing").exitCode()).isEqualTo(1);
    assertThat(failed(2, script("nonsense"))).contains("is not a command");
  }

  /** The words go through a file, so that they reach cmd just as somebody would type them. */
  private Jvm script(String words) {
    box.write("typed.cmd", "@\"my tools (x86)\\lamina.cmd\" " + words + "\r\n");
    return box.tool(wine.toString(), List.of("cmd", "/c", "typed.cmd"));
  }
}
