package dev.lamina.jmx.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.jmx.local.Rendezvous;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** What the operating system shows of other processes. None of them is signalled or contacted. */
public final class Processes {
  private Processes() {}

  /** Says whether a process has the agent, whose threads Linux shows by name. */
  public static boolean runsAgent(ProcessHandle process) {
    return hasThread(process.pid(), "lamina-")
        || Arrays.stream(process.info().arguments().orElse(new String[0]))
            .anyMatch(
                argument ->
                    argument.matches("-javaagent:([^=]*[/\\\\])?lamina[^=/\\\\]*\\.jar(=.*)?"));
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
      return Rendezvous.socketOf(pid).toPath();
    }
    long ownPid =
        read(root.resolveSibling("status"))
            .lines()
            .filter(line -> line.startsWith("NSpid:"))
            .map(line -> Long.parseLong(line.replaceFirst(".*\\s", "")))
            .findFirst()
            .orElse(pid);
    return Path.of(root.toString(), Rendezvous.socketOf(ownPid).getPath());
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException hasEnded) {
      return "";
    }
  }
}
