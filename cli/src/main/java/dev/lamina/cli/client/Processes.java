package dev.lamina.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.jmx.local.CommandSocket;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/** What the operating system shows of other processes. None of them is signalled or contacted. */
public final class Processes {
  private static final String LAUNCHER = "dev.lamina.boot.Launcher";

  private Processes() {}

  /** Returns this user's other JVMs, or for root everyone's, in the order of their pids. */
  public static List<ProcessHandle> jvms() {
    ProcessHandle self = ProcessHandle.current();
    Optional<String> user = self.info().user().filter(name -> !name.equals("root"));
    return ProcessHandle.allProcesses()
        .filter(process -> !process.equals(self))
        .filter(process -> user.isEmpty() || process.info().user().equals(user))
        .filter(Processes::isJvm)
        .sorted()
        .toList();
  }

  /** Only Linux shows what a process has loaded. Elsewhere, the program's name has to do. */
  private static boolean isJvm(ProcessHandle process) {
    return Files.exists(Path.of("/proc", String.valueOf(process.pid()), "maps"))
        ? !isNoJvm(process.pid())
        : process.info().command().orElse("").matches(".*[/\\\\]javaw?(\\.exe)?");
  }

  /** Returns the main class, jar or module of a JVM, or a question mark. */
  public static String appOf(ProcessHandle process) {
    return JavaApp.of(argumentsOf(process)).name();
  }

  /** Says whether a JVM was started with the agent, or has it now. */
  public static boolean runsAgent(ProcessHandle process) {
    return hasAgentThread(process)
        || argumentsOf(process).stream().anyMatch(argument -> argument.matches(AgentAbsence.AGENT))
        || manifestStartsAgent(process);
  }

  /** Options can leave the agent without a thread, and then only the app's jar shows it. */
  private static boolean manifestStartsAgent(ProcessHandle process) {
    JavaApp app = JavaApp.of(argumentsOf(process));
    File jar = fileOf(process, app.name());
    if (!app.isJar() || jar == null || !jar.isFile()) {
      return false;
    }
    try (JarFile file = new JarFile(jar, false)) {
      Manifest manifest = file.getManifest();
      return manifest != null
          && LAUNCHER.equals(manifest.getMainAttributes().getValue("Launcher-Agent-Class"));
    } catch (IOException replacedOrUnreadable) {
      return false;
    }
  }

  /**
   * Returns a file as a process names it, which has a working folder of its own, and in a container
   * a root too. Returns null if that is not known.
   */
  static @Nullable File fileOf(ProcessHandle process, String name) {
    File entry = new File("/proc/" + process.pid());
    File file = new File(name);
    if (entry.exists()) {
      return new File(new File(entry, file.isAbsolute() ? "root" : "cwd"), name);
    }
    return file.isAbsolute() ? file : null;
  }

  static JvmOptions optionsOf(ProcessHandle process) {
    return new JvmOptions(
        argumentsOf(process),
        variablesOf(process),
        name -> {
          File file = fileOf(process, name);
          // To read a pipe would take its content from the app.
          return file != null && file.isFile() && file.length() < 1 << 20
              ? read(file.toPath())
              : "";
        });
  }

  private static Map<String, String> variablesOf(ProcessHandle process) {
    Map<String, String> variables = new HashMap<>();
    for (String entry : read(Path.of("/proc/" + process.pid(), "environ")).split("\0", -1)) {
      int equals = entry.indexOf('=');
      if (equals > 0) {
        variables.put(entry.substring(0, equals), entry.substring(equals + 1));
      }
    }
    return variables;
  }

  /** Returns the last word of a line of Linux's status of a process, or empty text. */
  static String statusOf(long pid, String name) {
    return read(Path.of("/proc/" + pid, "status"))
        .lines()
        .filter(line -> line.startsWith(name + ":"))
        .map(line -> line.replaceFirst(".*\\t", ""))
        .findFirst()
        .orElse("");
  }

  /** Returns the pid that a process has in its own container. */
  static long innerPidOf(long pid) {
    String inner = statusOf(pid, "NSpid");
    return inner.isEmpty() ? pid : Long.parseLong(inner);
  }

  /** Says why a process has no thread that takes commands, as the rest of a sentence about it. */
  static String whyNoAnswer(ProcessHandle process) {
    AgentAbsence absence = new AgentAbsence(optionsOf(process), variablesOf(process));
    if (absence.namesAgent() || manifestStartsAgent(process)) {
      return " does not answer; " + absence.cause();
    }
    return hasAgentThread(process)
        ? " does not answer; with jmx=off, the agent takes no commands"
        : " does not run the agent; start it with -javaagent, or use `lamina attach`";
  }

  /** Only Linux shows the names of threads. */
  public static boolean hasAgentThread(ProcessHandle process) {
    return hasThread(process.pid(), "lamina-");
  }

  /** Returns the words after the command. The JDK gives none of a long command line. */
  private static List<String> argumentsOf(ProcessHandle process) {
    String words = read(Path.of("/proc", String.valueOf(process.pid()), "cmdline"));
    return words.isEmpty()
        ? List.of(process.info().arguments().orElse(new String[0]))
        : Arrays.stream(words.split("\0")).skip(1).toList();
  }

  /** Returns a process, unless it is known to be no JVM. */
  public static ProcessHandle requireJvm(long pid) throws IOException {
    ProcessHandle process =
        ProcessHandle.of(pid).orElseThrow(() -> new IOException("there is no process " + pid));
    if (isNoJvm(pid)) {
      throw new IOException("process " + pid + " is not a JVM, or not one of yours");
    }
    return process;
  }

  /** Says whether a process is known to be no JVM. The attach API's signal would end such a one. */
  private static boolean isNoJvm(long pid) {
    Path maps = Path.of("/proc", String.valueOf(pid), "maps");
    return Files.exists(maps) && !read(maps).contains("libjvm.so");
  }

  static boolean hasThread(long pid, String namePrefix) {
    File[] threads = new File("/proc/" + pid + "/task").listFiles();
    return threads != null
        && Arrays.stream(threads)
            .anyMatch(thread -> read(thread.toPath().resolve("comm")).startsWith(namePrefix));
  }

  /** Returns the socket of a process as this one reaches it, also across containers. */
  static Path socketOf(long pid) {
    Path root = Path.of("/proc", String.valueOf(pid), "root");
    if (!Files.isDirectory(root)) {
      return CommandSocket.socketOf(pid).toPath();
    }
    return Path.of(root.toString(), CommandSocket.socketOf(innerPidOf(pid)).getPath());
  }

  static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException hasEnded) {
      return "";
    }
  }
}
