package dev.lamina.cli.client;

import dev.lamina.jmx.local.Platform;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What must hold before the JDK's attach API is used on a process. Unless the JVM listens already,
 * that API sends SIGQUIT. The signal ends a JVM that does not handle it, and makes one that can't
 * answer print all its threads, so each check here only reads what the system shows.
 */
public final class AttachChecks {
  private static final long SIGQUIT = 1 << 2;
  private static final String OR_RESTART = "restart it with -javaagent";

  private final ProcessHandle process;
  private final long pid;
  private final JvmOptions options;
  private final @Nullable JvmCounters counters;

  public AttachChecks(long pid) throws IOException {
    this.process = Processes.requireJvm(pid);
    this.pid = pid;
    this.options = Processes.optionsOf(process);
    this.counters = Processes.countersOf(process).orElse(null);
  }

  /** Refuses a JVM that could be reached, but could not load the agent. */
  public void requireThatItCanLoad(Path jar) throws IOException {
    requireThatItIsKnown();
    int version = javaVersion();
    if (version > 0 && version < 17) {
      throw refusal(
          "runs on Java "
              + version
              + ", and Lamina needs 17 or later; move the app to a newer Java");
    } else if (options.has("-EnableDynamicAgentLoading")) {
      throw refusal(
          "has the loading of agents turned off by -XX:-EnableDynamicAgentLoading; " + OR_RESTART);
    }
    File seen = Processes.fileOf(process, jar.toString());
    if (seen != null && seen.length() != jar.toFile().length()) {
      throw refusal(
          "can't see "
              + jar
              + ", since it is in a container or has mounts of its own; copy or mount the jar at that very path there, or run this command inside");
    }
  }

  /** Without {@code /proc}, only its counters show what a JVM is, and that it has started. */
  private void requireThatItIsKnown() throws IOException {
    if (!Platform.HAS_PROC && counters == null) {
      throw refusal(
          "is not a JVM that can be attached to, since `jps` would not list it. It may be starting, be another user's, or have -XX:-UsePerfData; "
              + OR_RESTART);
    }
  }

  /** Refuses a JVM that the API would harm, or would signal in vain. */
  public void requireThatItCanBeReached() throws IOException {
    String owner = Processes.statusOf(pid, "Tgid");
    if (!owner.isEmpty() && Long.parseLong(owner) != pid) {
      throw refusal("is a thread of process " + owner + "; give that pid");
    } else if (options.has("+DisableAttachMechanism")
        || (counters != null && !counters.allowsAttaching())) {
      throw refusal("has attaching turned off by -XX:+DisableAttachMechanism; " + OR_RESTART);
    } else if (Processes.statusOf(pid, "State").regionMatches(true, 0, "T", 0, 1)) {
      throw refusal("is stopped; let it go on first");
    } else if (Platform.IS_WINDOWS) {
      // There the API sends no signal.
      return;
    }
    requireThatItIsKnown();
    Path temporary =
        Platform.HAS_PROC
            ? Path.of("/proc/" + pid, "root", "tmp")
            : Path.of(System.getProperty("java.io.tmpdir"));
    long innerPid = Processes.innerPidOf(pid);
    // Before Java 24, the API looks into a process's own /tmp only if it has pids of its own too.
    if (Platform.HAS_PROC
        && innerPid == pid
        && Runtime.version().feature() < 24
        && !isOurTmp(temporary)) {
      throw refusal(
          "has a private /tmp, in which this Java would not look; run this command with Java 24 or later, or after `nsenter -m -t "
              + pid
              + "`");
    } else if (Files.exists(temporary.resolve(".java_pid" + innerPid))) {
      return;
    } else if (!handlesSignal()) {
      throw refusal(
          "does not listen for tools, and the signal that would wake it would end it. It has -Xrs and its socket in /tmp was cleaned away, or it is still starting; "
              + OR_RESTART);
    } else if (!Files.isWritable(temporary)) {
      throw refusal(
          "has no writable /tmp for the socket by which a JVM is attached to; mount one (in Kubernetes an emptyDir, in Docker --tmpfs /tmp), or "
              + OR_RESTART);
    }
  }

  private static boolean isOurTmp(Path temporary) throws IOException {
    return Files.exists(temporary) && Files.isSameFile(temporary, Path.of("/tmp"));
  }

  private boolean handlesSignal() {
    String caught = Processes.statusOf(pid, "SigCgt");
    return caught.isEmpty()
        ? !options.all().contains("-Xrs") && !options.has("+ReduceSignalUsage")
        : (Long.parseUnsignedLong(caught, 16) & SIGQUIT) != 0;
  }

  /** Returns 0 if it is not known. A JDK has the file "release" some folders above its library. */
  private int javaVersion() {
    if (counters != null) {
      return featureOf(counters.javaVersion());
    }
    Matcher library =
        Pattern.compile("(?m) (/.*)/libjvm\\.so").matcher(Processes.entryOf(pid, "maps"));
    for (Path folder = library.find() ? Path.of(library.group(1)) : null;
        folder != null;
        folder = folder.getParent()) {
      String release = Processes.read(Path.of("/proc/" + pid + "/root" + folder, "release"));
      Matcher version = Pattern.compile("JAVA_VERSION=\"(.*)").matcher(release);
      if (version.find()) {
        return featureOf(version.group(1));
      }
    }
    return 0;
  }

  private static int featureOf(String version) {
    Matcher feature = Pattern.compile("(?:1\\.)?(\\d{1,4})").matcher(version);
    return feature.lookingAt() ? Integer.parseInt(feature.group(1)) : 0;
  }

  private IOException refusal(String causeAndRemedy) {
    return new IOException("process " + pid + " " + causeAndRemedy);
  }
}
