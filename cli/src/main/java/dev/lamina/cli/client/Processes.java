package dev.lamina.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.jmx.local.CommandSocket;
import dev.lamina.jmx.local.Platform;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/**
 * What can be seen of other processes: in {@code /proc}, or without it in a JVM's counters. None of
 * them is signalled or contacted.
 */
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

  /** Only Linux shows what a process has loaded. Elsewhere, counters or a name have to do. */
  static boolean isJvm(ProcessHandle process) {
    return Platform.HAS_PROC
        ? entryOf(process.pid(), "maps").contains("libjvm.so")
        : countersOf(process).isPresent()
            || process.info().command().orElse("").matches("(?i).*[/\\\\]javaw?(\\.exe)?");
  }

  /** Returns nothing on Linux, which shows more, and also of JVMs in containers. */
  static Optional<JvmCounters> countersOf(ProcessHandle process) {
    return Platform.HAS_PROC ? Optional.empty() : JvmCounters.of(process);
  }

  /** Returns the main class, jar or module of a JVM, or a question mark. */
  public static String appOf(ProcessHandle process) {
    return javaAppOf(process).name();
  }

  private static JavaApp javaAppOf(ProcessHandle process) {
    return countersOf(process)
        .map(JvmCounters::app)
        .orElseGet(() -> JavaApp.of(argumentsOf(process)));
  }

  /** Says whether a JVM was started with the agent, or has it now. */
  public static boolean runsAgent(ProcessHandle process) {
    return showsAgent(process)
        || flagsOf(process).stream().anyMatch(flag -> flag.matches(AgentAbsence.AGENT))
        || manifestStartsAgent(process);
  }

  /** Options can leave the agent without a thread, and then only the app's jar shows it. */
  private static boolean manifestStartsAgent(ProcessHandle process) {
    JavaApp app = javaAppOf(process);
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
    if (Platform.HAS_PROC) {
      return new File(new File(entry, file.isAbsolute() ? "root" : "cwd"), name);
    }
    return file.isAbsolute() ? file : null;
  }

  static JvmOptions optionsOf(ProcessHandle process) {
    return new JvmOptions(
        flagsOf(process),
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
    for (String entry : entryOf(process.pid(), "environ").split("\0", -1)) {
      int equals = entry.indexOf('=');
      if (equals > 0) {
        variables.put(entry.substring(0, equals), entry.substring(equals + 1));
      }
    }
    return variables;
  }

  /** Returns the last word of a line of Linux's status of a process, or empty text. */
  static String statusOf(long pid, String name) {
    return entryOf(pid, "status")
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
    if (agentStartOf(process).isEmpty() && (absence.namesAgent() || manifestStartsAgent(process))) {
      return " does not answer; " + absence.cause();
    }
    if (showsAgent(process)) {
      return " does not answer; with jmx=off, the agent takes no commands";
    }
    return Platform.HAS_PROC || countersOf(process).isPresent()
        ? " does not run the agent; start it with -javaagent, or use `lamina attach`"
        : " does not answer, and `jps` would not list it; it may be no JVM of yours, or one without the agent";
  }

  /**
   * Says whether an agent is at work. Without {@code /proc}, that of an earlier release is missed.
   */
  public static boolean showsAgent(ProcessHandle process) {
    return hasThread(process.pid(), "lamina-") || agentStartOf(process).isPresent();
  }

  /** Returns when the agent started, if it has said so among the JVM's counters. */
  public static Optional<Instant> agentStartOf(ProcessHandle process) {
    return countersOf(process).flatMap(JvmCounters::agentStart);
  }

  static boolean takesCommands(ProcessHandle process) {
    return hasThread(process.pid(), CommandSocket.THREAD)
        || countersOf(process).filter(JvmCounters::agentTakesCommands).isPresent();
  }

  /** The counters may lack the last flags, and the command line those from variables. */
  private static List<String> flagsOf(ProcessHandle process) {
    List<String> flags = new ArrayList<>();
    countersOf(process).ifPresent(counters -> flags.addAll(counters.flags()));
    flags.addAll(argumentsOf(process));
    return flags;
  }

  /** Returns the words after the command. The JDK gives none of a long one, or on Windows. */
  private static List<String> argumentsOf(ProcessHandle process) {
    String words = entryOf(process.pid(), "cmdline");
    return words.isEmpty()
        ? List.of(process.info().arguments().orElse(new String[0]))
        : Arrays.stream(words.split("\0")).skip(1).toList();
  }

  /** Returns a process, if it is known to be a JVM. */
  public static ProcessHandle requireJvm(long pid) throws IOException {
    ProcessHandle process =
        ProcessHandle.of(pid).orElseThrow(() -> new IOException("there is no process " + pid));
    // The attach API's signal would end a process that is no JVM.
    if (!isJvm(process)) {
      throw new IOException("process " + pid + " is not a JVM, or not one of yours");
    }
    return process;
  }

  private static boolean hasThread(long pid, String namePrefix) {
    File[] threads = Platform.HAS_PROC ? new File("/proc/" + pid + "/task").listFiles() : null;
    return threads != null
        && Arrays.stream(threads)
            .anyMatch(thread -> read(thread.toPath().resolve("comm")).startsWith(namePrefix));
  }

  /** Returns the socket of a process as this one reaches it, also across containers. */
  static Path socketOf(ProcessHandle process) {
    long pid = process.pid();
    if (Platform.IS_WINDOWS) {
      // A server such as Tomcat has a temporary folder of its own.
      Path usual = CommandSocket.socketOf(pid).toPath();
      return optionsOf(process)
          .property("java.io.tmpdir")
          .map(folder -> Path.of(folder).resolve(usual.getFileName()))
          .filter(Path::isAbsolute)
          .orElse(usual);
    }
    Path root = Path.of("/proc", String.valueOf(pid), "root");
    if (!Files.isDirectory(root)) {
      return CommandSocket.socketOf(pid).toPath();
    }
    return Path.of(root.toString(), CommandSocket.socketOf(innerPidOf(pid)).getPath());
  }

  /** Returns one of Linux's files about a process, or empty text. */
  static String entryOf(long pid, String name) {
    return Platform.HAS_PROC ? read(Path.of("/proc/" + pid, name)) : "";
  }

  static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException hasEnded) {
      return "";
    }
  }
}
