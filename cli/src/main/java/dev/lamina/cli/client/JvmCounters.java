package dev.lamina.cli.client;

import dev.lamina.jmx.local.AgentCounters;
import dev.lamina.jmx.local.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a JVM says of itself in its file of performance counters, which {@code jps} reads too. The
 * JDK's own readers are not used: they are closed to us, or on Windows may attach to every JVM.
 */
final class JvmCounters {
  private static final int MAGIC = 0xcafec0c0;
  private static final int LARGEST_FILE = 2 << 20;

  /** The system's and the JVM's record of the start are rounded differently. */
  private static final int SLACK_SECONDS = 2;

  private final Map<String, Long> numbers = new HashMap<>();
  private final Map<String, String> texts = new HashMap<>();

  private JvmCounters() {}

  /** Returns nothing unless the process is one of this user's JVMs, and has such a file. */
  static Optional<JvmCounters> of(ProcessHandle process) {
    String user = System.getProperty("user.name");
    // The JVM goes by the system's temporary folder, whatever java.io.tmpdir it was given.
    List<String> folders =
        Stream.of(
                System.getProperty("java.io.tmpdir"),
                Platform.IS_WINDOWS ? System.getenv("TMP") : System.getenv("TMPDIR"),
                Platform.IS_WINDOWS ? System.getenv("TEMP") : "/tmp")
            .filter(folder -> folder != null && !folder.isEmpty())
            .distinct()
            .toList();
    for (String folder : folders) {
      try {
        Path file = Path.of(folder, "hsperfdata_" + user, String.valueOf(process.pid()));
        // Only on Windows is the folder sure to be the user's own, and the owner may be a group.
        if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
            && (Platform.IS_WINDOWS || Files.getOwner(file).getName().equals(user))) {
          Optional<JvmCounters> counters = read(file, process.info().startInstant());
          if (counters.isPresent()) {
            return counters;
          }
        }
      } catch (IOException | InvalidPathException endedOrNoFolder) {
        // The next folder may have it.
      }
    }
    return Optional.empty();
  }

  /** A killed JVM leaves its file behind, and any program may get its pid afterwards. */
  static Optional<JvmCounters> read(Path file, Optional<Instant> processStart) throws IOException {
    JvmCounters counters = new JvmCounters();
    try (InputStream in = Files.newInputStream(file)) {
      counters.parse(ByteBuffer.wrap(in.readNBytes(LARGEST_FILE)));
    } catch (IndexOutOfBoundsException damaged) {
      // The JVM may be adding a counter just now. Those before it are whole.
    }
    Instant created =
        Instant.ofEpochMilli(counters.numbers.getOrDefault("sun.rt.createVmBeginTime", 0L));
    return processStart
        .filter(start -> start.isBefore(created.plusSeconds(SLACK_SECONDS)))
        .map(start -> counters);
  }

  /** Reads version 2 of HotSpot's format: a header, and entries that each give their length. */
  private void parse(ByteBuffer file) {
    boolean hasFinishedStarting = file.get(7) != 0;
    if (file.getInt(0) != MAGIC || file.get(5) != 2 || !hasFinishedStarting) {
      return;
    }
    file.order(file.get(4) == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    int entry = file.getInt(24);
    for (int left = file.getInt(28); left > 0 && file.getInt(entry) > 0; left--) {
      String name = textAt(file, entry + file.getInt(entry + 4));
      int value = entry + file.getInt(entry + 16);
      if (file.get(entry + 12) == 'J') {
        numbers.put(name, file.getLong(value));
      } else {
        texts.put(name, textAt(file, value));
      }
      entry += file.getInt(entry);
    }
  }

  private static String textAt(ByteBuffer file, int start) {
    int end = start;
    while (file.get(end) != 0) {
      end++;
    }
    String encoding = System.getProperty("sun.jnu.encoding", "UTF-8");
    Charset charset =
        Charset.isSupported(encoding) ? Charset.forName(encoding) : Charset.defaultCharset();
    return charset.decode(file.slice(start, end - start)).toString();
  }

  JavaApp app() {
    return JavaApp.ofCommand(text("sun.rt.javaCommand"), text("java.property.java.class.path"));
  }

  /**
   * Returns the JVM's flags, also those from variables and files. It keeps only their first 1,024
   * bytes, joined by spaces, and a path may have spaces too.
   */
  List<String> flags() {
    return List.of(text("java.rt.vmArgs").split(" (?=-\\S)", -1));
  }

  boolean allowsAttaching() {
    return !text("sun.rt.jvmCapabilities").startsWith("0");
  }

  /** Returns a version such as 1.8.0_402 or 17.0.18, or empty text. */
  String javaVersion() {
    return text("java.property.java.version");
  }

  /** Returns nothing without an agent, and for the agents of earlier releases. */
  Optional<Instant> agentStart() {
    return Optional.ofNullable(numbers.get(AgentCounters.STARTED)).map(Instant::ofEpochMilli);
  }

  boolean agentTakesCommands() {
    return numbers.getOrDefault(AgentCounters.TAKES_COMMANDS, 0L) != 0;
  }

  private String text(String name) {
    return texts.getOrDefault(name, "");
  }
}
