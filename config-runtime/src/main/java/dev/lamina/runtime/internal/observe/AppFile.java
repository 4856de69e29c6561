package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.secrets.SecretFiles;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.TreeRules;
import dev.lamina.spi.Entries;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One file of the app's: the bytes that it had when the app loaded it, which are parsed when
 * somebody first looks. One inside a jar can't change, and is not read before that.
 */
public final class AppFile {
  private static final String OBSERVED = "observed";

  /** The system tells the start of a process only to the second. */
  private static final long CLOCK_ERROR_MILLIS = 2000;

  private static final String NOT_UNDERSTOOD = "not understood";

  /** With a problem there are no layers. The problem quotes nothing of the file. */
  private record Version(Snapshot tree, String state, String problem, int line) {}

  /** Writes the content of a file as keys, or returns why it can't. */
  interface Parser {
    @Nullable String parse(byte[] content, Entries out);
  }

  private final String name;
  private final @Nullable Path path;
  private final @Nullable URL resource;
  private final Instant readAt = Instant.now();
  private final Parser parser;
  private boolean isSecret;
  private boolean mayBeNewerThanApps;
  private byte[] kept = new byte[0];
  private @Nullable Version loaded;

  AppFile(String name, @Nullable Path path, @Nullable URL resource, Parser parser) {
    this.name = name;
    this.path = path;
    this.resource = resource;
    this.parser = parser;
  }

  public String name() {
    return name;
  }

  /** Returns null for one inside a jar. */
  public @Nullable Path path() {
    return path;
  }

  /** Returns null for a file that was named by its path. */
  public @Nullable URL address() {
    return resource;
  }

  /** Notes that its bytes were kept some time after the app had read it, as after an attach. */
  public synchronized void wasKeptLate() {
    long start =
        ProcessHandle.current()
            .info()
            .startInstant()
            .map(Instant::toEpochMilli)
            .orElse(Long.MAX_VALUE - CLOCK_ERROR_MILLIS);
    mayBeNewerThanApps = path != null && path.toFile().lastModified() > start + CLOCK_ERROR_MILLIS;
  }

  long size() {
    return path == null ? 0 : path.toFile().length();
  }

  /** Keeps the bytes of now, if they fit. */
  synchronized void keep(boolean fits) {
    try {
      loaded = fits ? null : unusable(LookBudget.TOO_LARGE, "");
      kept = fits && path != null ? read() : kept;
    } catch (NoSuchFileException e) {
      loaded = unusable("missing", "");
    } catch (IOException e) {
      loaded = unusable(NOT_UNDERSTOOD, "it can't be read: " + e.getClass().getSimpleName());
    }
  }

  private byte[] read() throws IOException {
    if (path == null && resource != null) {
      // A cached connection would keep the jar open for good.
      URLConnection connection = resource.openConnection();
      connection.setUseCaches(false);
      return readAtMost(connection.getInputStream());
    } else if (path == null || !Files.isRegularFile(path)) {
      // Anything else, such as a pipe, could block, or take its content from the app.
      throw new NoSuchFileException(name);
    }
    return readAtMost(Files.newInputStream(path));
  }

  private static byte[] readAtMost(InputStream stream) throws IOException {
    try (InputStream in = stream) {
      return in.readNBytes(LookBudget.bytes() + 1);
    }
  }

  /** Returns the bytes that the app has loaded. */
  public synchronized byte[] content() throws IOException {
    return path == null ? read() : kept;
  }

  /** Parses it, unless that is done, or it gives more than so many keys and characters. */
  synchronized void parse(boolean allAreSecret, int mostKeys, long mostCharacters) {
    if (loaded == null) {
      isSecret = allAreSecret;
      try {
        loaded = versionOf(content(), mostKeys, mostCharacters);
      } catch (IOException e) {
        loaded = unusable(e instanceof NoSuchFileException ? "missing" : NOT_UNDERSTOOD, "");
      }
    }
  }

  private Version versionOf(byte[] content, int mostKeys, long mostCharacters) {
    LayerBuilder builder = new LayerBuilder("app: " + name, Layer.Kind.OBSERVED, mostKeys);
    try {
      String refusal =
          content.length > LookBudget.bytes()
              ? null
              : parser.parse(content, isSecret ? builder.root().secret() : builder.root());
      if (refusal != null) {
        return unusable(NOT_UNDERSTOOD, refusal);
      }
    } catch (LayerBuilder.Stopped reported) {
      // It is among the builder's faults.
    }
    if (content.length > LookBudget.bytes()
        || builder.hasTooManyKeys()
        || charactersOf(builder.layers()) > mostCharacters) {
      return unusable(LookBudget.TOO_LARGE, "");
    }
    for (Fault fault : builder.faults()) {
      if (!fault.isWarning()) {
        String line = fault.place().replaceFirst(".*?(?::(\\d{1,9}))?$", "0$1");
        return new Version(
            treeOf(List.of()), NOT_UNDERSTOOD, fault.toString(), Integer.parseInt(line));
      }
    }
    return new Version(treeOf(builder.layers()), OBSERVED, "", 0);
  }

  private static Version unusable(String state, String problem) {
    return new Version(treeOf(List.of()), state, problem, 0);
  }

  private static Snapshot treeOf(List<Layer> layers) {
    return new Snapshot(layers, new TreeRules(new SecretKeys()));
  }

  /** Returns an empty tree until it is parsed. */
  synchronized Snapshot tree() {
    return loaded == null ? treeOf(List.of()) : loaded.tree;
  }

  /** Returns what it has for a name, as it is written. */
  public Node at(String key) {
    parse(false, LookBudget.keys(), LookBudget.characters());
    return tree().node(Key.of(key));
  }

  int keys() {
    return tree().layers().stream().mapToInt(Layer::size).sum();
  }

  long characters() {
    return charactersOf(tree().layers());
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

  /** Returns it as a source, which is compared with the disk. A file of logins is masked whole. */
  public synchronized AppConfig.Source asSource(Look look, AppConfig.Kind kind) {
    parse(false, LookBudget.keys(), LookBudget.characters());
    Version version = Objects.requireNonNull(loaded);
    boolean holdsSecrets =
        isSecret
            || (SecretFiles.holdsSecrets(name.substring(name.lastIndexOf('/') + 1))
                && !look.isUnmasked(name));
    AppConfig.Source source =
        new AppConfig.Source(name, holdsSecrets ? AppConfig.Kind.SECRET : kind, keys())
            .readAt(readAt);
    source.note =
        mayBeNewerThanApps
            ? "it was edited after the JVM had started, so the app may have an older version"
            : holdsSecrets ? "its name tells of secrets, so all its values are masked" : "";
    if (version.state.equals(LookBudget.TOO_LARGE)) {
      source.failure = LookBudget.tooLarge("app: " + name);
    } else if (!version.state.equals(OBSERVED)) {
      source.failure =
          new SourceStatus("app: " + name, version.state, 0, null, "", version.problem);
    }
    return source.comparedBy(
        path == null ? null : OnDisk.of(path, () -> valuesOf(version), this::valuesOnDisk));
  }

  static boolean isYamlTooLarge(Path path) {
    AppFile file =
        new AppFile(
            "",
            path,
            null,
            (content, out) -> {
              new Formats(null, List.of()).parse("yaml", content, out);
              return null;
            });
    try {
      Version now = file.versionOf(file.read(), LookBudget.keys(), LookBudget.characters());
      return now.state.equals(LookBudget.TOO_LARGE) || now.problem.contains("than the limit");
    } catch (IOException isGone) {
      return false;
    }
  }

  private Map<String, String> valuesOnDisk() throws IOException {
    Version now = versionOf(read(), LookBudget.keys(), LookBudget.characters());
    if (!now.state.equals(OBSERVED)) {
      throw new IOException("line " + now.line);
    }
    return valuesOf(now);
  }

  private static Map<String, String> valuesOf(Version version) {
    Map<String, String> values = new LinkedHashMap<>();
    for (Node node : Listing.ALL.entries(version.tree.root())) {
      values.put(node.key().dottedBelow(0), Objects.requireNonNullElse(node.value(), "[]"));
    }
    return values;
  }
}
