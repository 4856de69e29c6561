package dev.lamina.runtime.internal.observe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.Limits;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.TreeRules;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** One file of the app's: the version that it had at the start, and what differs on disk now. */
final class ObservedFile {
  private static final Pattern PLAIN_LINE =
      Pattern.compile("\\s*+(?:[#!].*+|[^\\s=\\[{]++\\s*+=.*+(?<![{\\[]))?");

  /** With a problem there are no layers. The problem quotes nothing of the file. */
  private record Version(Snapshot tree, String state, String problem) {}

  private final Path path;
  private final String name;
  private final String format;
  private final boolean isSecret;
  private final Formats formats;
  private final Instant readAt = Instant.now();
  private final Version atStart;

  ObservedFile(Path path, String name, String format, boolean isSecret, Formats formats) {
    this.path = path;
    this.name = "app: " + name;
    this.format = format;
    this.isSecret = isSecret;
    this.formats = formats;
    this.atStart = read();
  }

  String name() {
    return name;
  }

  List<Layer> layers() {
    return atStart.tree.layers();
  }

  boolean has(Key key) {
    Node node = atStart.tree.node(key);
    return node.value() != null || node.isList();
  }

  private Version read() {
    LayerBuilder builder = new LayerBuilder(name, Layer.Kind.OBSERVED);
    // Anything but a regular file, such as a pipe, could block, or take its content from the app.
    if (!Files.isRegularFile(path)) {
      return unusable("missing", "");
    }
    try (InputStream in = Files.newInputStream(path)) {
      byte[] content = in.readNBytes(Limits.FILE_BYTES + 1);
      boolean isPlain = format.equals("cfg") || format.equals("conf");
      if (content.length > Limits.FILE_BYTES) {
        return unusable("not understood", "it is larger than 16 MiB");
      } else if (isPlain
          && !new String(content, ISO_8859_1)
              .lines()
              .allMatch(line -> PLAIN_LINE.matcher(line.strip()).matches())) {
        return unusable(
            "not understood",
            "it is not plain key=value; if Lamina knows its format, give observe=FORMAT:PATH");
      } else if (!isPlain && !formats.knows(format)) {
        return unusable(
            "not understood",
            "Lamina does not know its format; if it is one that it knows, give observe=FORMAT:PATH");
      }
      formats.parse(
          isPlain ? "properties" : format,
          content,
          isSecret ? builder.root().secret() : builder.root());
    } catch (LayerBuilder.Stopped reported) {
      // It is among the builder's faults.
    } catch (IOException | RuntimeException e) {
      return unusable("not understood", "it can't be read: " + e.getClass().getSimpleName());
    }
    for (Fault fault : builder.faults()) {
      if (!fault.isWarning()) {
        return unusable("not understood", fault.toString());
      }
    }
    return new Version(new Snapshot(builder.layers(), TreeRules.plain()), "observed", "");
  }

  private static Version unusable(String state, String problem) {
    return new Version(new Snapshot(List.of(), TreeRules.plain()), state, problem);
  }

  /** Reads the file again, so that a file that nobody asks about costs nothing. */
  SourceStatus status() {
    int keys = layers().stream().mapToInt(Layer::size).sum();
    if (!atStart.state.equals("observed")) {
      return new SourceStatus(name, atStart.state, keys, null, "", atStart.problem);
    }
    Version now = read();
    Set<Key> differing = new Diff(atStart.tree, now.tree).changed();
    if (now.state.equals("observed") && differing.isEmpty()) {
      return new SourceStatus(
          name,
          now.state,
          keys,
          readAt,
          "",
          "this is the file's text, and the app may lay more over it");
    }
    if (now.state.equals("observed")) {
      List<String> names = differing.stream().map(key -> key.dottedBelow(0)).toList();
      return SourceStatus.changedOnDisk(name, keys, readAt, names);
    }
    String note = "it is now " + now.state + (now.problem.isEmpty() ? "" : ": " + now.problem);
    return new SourceStatus(name, "changed on disk", keys, readAt, "", note);
  }
}
