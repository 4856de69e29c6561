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

/** What the operating system shows of other processes. None of them is signalled or contacted. */
public final class Processes {
  private Processes() {}

  /** Says whether a process was started with the agent, or has it now. */
  public static boolean runsAgent(ProcessHandle process) {
    return hasAgentThread(process)
        || argumentsOf(process).stream().anyMatch(argument -> argument.matches(AgentAbsence.AGENT));
  }

  /** Says why a process has no thread that takes commands, as the rest of a sentence about it. */
  static String whyNoAnswer(ProcessHandle process) {
    Map<String, String> variables = new HashMap<>();
    for (String entry : read(Path.of("/proc/" + process.pid(), "environ")).split("\0", -1)) {
      int equals = entry.indexOf('=');
      if (equals > 0) {
        variables.put(entry.substring(0, equals), entry.substring(equals + 1));
      }
    }
    AgentAbsence absence = new AgentAbsence(argumentsOf(process), variables);
    if (absence.namesAgent()) {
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
  public static List<String> argumentsOf(ProcessHandle process) {
    String words = read(Path.of("/proc", String.valueOf(process.pid()), "cmdline"));
    return words.isEmpty()
        ? List.of(process.info().arguments().orElse(new String[0]))
        : Arrays.stream(words.split("\0")).skip(1).toList();
  }

  /** Says whether a process is known to be no JVM. The attach API's signal would end such a one. */
  public static boolean isNoJvm(long pid) {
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
    long ownPid =
        read(root.resolveSibling("status"))
            .lines()
            .filter(line -> line.startsWith("NSpid:"))
            .map(line -> Long.parseLong(line.replaceFirst(".*\\s", "")))
            .findFirst()
            .orElse(pid);
    return Path.of(root.toString(), CommandSocket.socketOf(ownPid).getPath());
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException hasEnded) {
      return "";
    }
  }
}
