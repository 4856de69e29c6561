package dev.lamina.runtime.internal.observe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.TreeRules;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One file of the app's: the bytes that it had at the start, and what differs on disk now. */
final class ObservedFile {
  private static final Pattern PLAIN_LINE =
      Pattern.compile("\\s*+(?:[#!].*+|[^\\s=\\[{]++\\s*+=.*+(?<![{\\[]))?");

  private static final String OBSERVED = "observed";

  /** With a problem there are no layers. The problem quotes nothing of the file. */
  private record Version(Snapshot tree, String state, String problem) {}

  /** The bytes of the file, or else why there are none. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Content(byte[] bytes, @Nullable Version unusable) {}

  private final Path path;
  private final String name;
  private final String format;
  private final boolean isSecret;
  private final Formats formats;
  private final Instant readAt = Instant.now();
  private Content content = new Content(new byte[0], unusable(LookBudget.TOO_LARGE, ""));
  private volatile Version atStart = unusable("", "");

  ObservedFile(Path path, String name, String format, boolean isSecret, Formats formats) {
    this.path = path;
    this.name = "app: " + name;
    this.format = format;
    this.isSecret = isSecret;
    this.formats = formats;
  }

  String name() {
    return name;
  }

  long sizeOnDisk() {
    return path.toFile().length();
  }

  /** Keeps the bytes of now. A file for which this is never called is too large. */
  void keep() {
    content = read();
  }

  int sizeKept() {
    return content.bytes.length;
  }

  boolean isParsed() {
    return !atStart.state.isEmpty();
  }

  /** Parses the bytes that were kept, unless they give more than so many keys and characters. */
  void parse(int mostKeys, long mostCharacters) {
    atStart = parse(content, mostKeys, mostCharacters);
    content = new Content(new byte[0], null);
  }

  /** Returns none until it is parsed. */
  List<Layer> layers() {
    return atStart.tree.layers();
  }

  boolean has(Key key) {
    Node node = atStart.tree.node(key);
    return node.value() != null || node.isList();
  }

  int keys() {
    return layers().stream().mapToInt(Layer::size).sum();
  }

  long characters() {
    return charactersOf(layers());
  }

  private static long charactersOf(List<Layer> layers) {
    long sum = 0;
    for (Layer layer : layers) {
      for (LayerEntry entry : layer.entries()) {
        sum += Objects.requireNonNullElse(entry.value(), "").length();
        sum += Stream.of(entry.key().steps()).mapToInt(step -> step.name().length()).sum();
      }
    }
    return sum;
  }

  private Content read() {
    Version unusable;
    // Anything but a regular file, such as a pipe, could block, or take its content from the app.
    if (!Files.isRegularFile(path)) {
      unusable = unusable("missing", "");
    } else {
      try (InputStream in = Files.newInputStream(path)) {
        byte[] bytes = in.readNBytes(LookBudget.bytes() + 1);
        if (bytes.length <= LookBudget.bytes()) {
          return new Content(bytes, null);
        }
        unusable = unusable(LookBudget.TOO_LARGE, "");
      } catch (IOException | RuntimeException e) {
        unusable = unusable("not understood", "it can't be read: " + e.getClass().getSimpleName());
      }
    }
    return new Content(new byte[0], unusable);
  }

  private Version parse(Content given, int mostKeys, long mostCharacters) {
    boolean isPlain = format.equals("cfg") || format.equals("conf");
    if (given.unusable != null) {
      return given.unusable;
    } else if (isPlain
        && !new String(given.bytes, ISO_8859_1)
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
    LayerBuilder builder = new LayerBuilder(name, Layer.Kind.OBSERVED, mostKeys);
    try {
      formats.parse(
          isPlain ? "properties" : format,
          given.bytes,
          isSecret ? builder.root().secret() : builder.root());
    } catch (LayerBuilder.Stopped reported) {
      // It is among the builder's faults.
    }
    if (builder.hasTooManyKeys() || charactersOf(builder.layers()) > mostCharacters) {
      return unusable(LookBudget.TOO_LARGE, "");
    }
    for (Fault fault : builder.faults()) {
      if (!fault.isWarning()) {
        return unusable("not understood", fault.toString());
      }
    }
    return new Version(
        new Snapshot(builder.layers(), new TreeRules(new SecretKeys())), OBSERVED, "");
  }

  private static Version unusable(String state, String problem) {
    return new Version(new Snapshot(List.of(), new TreeRules(new SecretKeys())), state, problem);
  }

  /** Reads the file again, so that a file that nobody asks about costs nothing. */
  SourceStatus status() {
    int keys = keys();
    if (atStart.state.equals(LookBudget.TOO_LARGE)) {
      return LookBudget.tooLarge(name);
    } else if (!atStart.state.equals(OBSERVED)) {
      return new SourceStatus(name, atStart.state, keys, null, "", atStart.problem);
    }
    Version now = parse(read(), LookBudget.keys(), LookBudget.characters());
    Set<Key> differing = new Diff(atStart.tree, now.tree).changed();
    if (now.state.equals(OBSERVED) && differing.isEmpty()) {
      return new SourceStatus(
          name,
          now.state,
          keys,
          readAt,
          "",
          "this is the file's text, and the app may lay more over it");
    }
    if (now.state.equals(OBSERVED)) {
      List<String> names = differing.stream().map(key -> key.dottedBelow(0)).toList();
      return SourceStatus.changedOnDisk(name, keys, readAt, names);
    }
    String note = "it is now " + now.state + (now.problem.isEmpty() ? "" : ": " + now.problem);
    return new SourceStatus(name, "changed on disk", keys, readAt, "", note);
  }
}
