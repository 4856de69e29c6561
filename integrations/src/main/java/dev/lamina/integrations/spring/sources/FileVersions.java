package dev.lamina.integrations.spring.sources;

import dev.lamina.Subscription;
import dev.lamina.integrations.spring.context.OwnReading;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.notify.AppEdit;
import dev.lamina.runtime.internal.secrets.SecretFiles;
import dev.lamina.runtime.internal.source.FollowedFile;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.env.OriginTrackedMapPropertySource;
import org.springframework.boot.origin.Origin;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/**
 * One of Spring's files whose edits reach the environment, at the place that the file has there.
 * Each snapshot has a version of it, so an edit is accepted or refused like one of Lamina's files.
 */
final class FileVersions extends Binding<Void> {
  final SpringFile file;
  private final Engine engine;
  private final ConfigurableEnvironment environment;
  private final FollowedFile source;
  private final List<Map<String, Object>> atStart;

  /** Whether Lamina loads this file too, and so applies its log levels. */
  private final boolean isShared;

  /** A version lasts as long as a snapshot has it, and beans look back at older ones. */
  private final Map<Layer, List<Map<String, Object>>> parsed =
      Collections.synchronizedMap(new WeakHashMap<>());

  private record InEffect(@Nullable Layer version, List<Map<String, Object>> documents) {}

  /** Spares the app's reads the lock. */
  private volatile InEffect inEffect;

  private @Nullable Subscription subscription;

  private FileVersions(
      Engine engine,
      ConfigurableEnvironment environment,
      SpringFile file,
      Path path,
      boolean isShared) {
    super(List.of(Key.ROOT));
    this.isShared = isShared;
    this.engine = engine;
    this.environment = environment;
    this.file = file;
    this.source = new FollowedFile(path, file.name());
    atStart = file.documents.stream().map(MapPropertySource::getSource).toList();
    inEffect = new InEffect(null, atStart);
  }

  /** Follows all files on disk or only the shared ones, unless a parent context does. */
  static List<FileVersions> follow(
      Engine engine,
      ConfigurableEnvironment environment,
      boolean followsAll,
      Predicate<SpringFile> isShared) {
    List<FileVersions> followed = new ArrayList<>();
    for (SpringFile file : SpringFile.allOf(environment)) {
      Path path = file.path();
      if (path != null
          && !(file.documents.get(0).getSource() instanceof FollowedDocument)
          && isPlain(environment, file.documents.get(0).getName())
          && (followsAll || isShared.test(file))) {
        FileVersions versions =
            new FileVersions(engine, environment, file, path, isShared.test(file));
        versions.start();
        followed.add(versions);
      }
    }
    return followed;
  }

  private void start() {
    engine.bindings().registerTolerantly(List.of(this));
    takePlaces();
    subscription = engine.follow(source);
  }

  /** Spring Cloud's refresh puts new copies of the file in these places, so it is repeated. */
  private void takePlaces() {
    for (int i = 0; i < file.documents.size(); i++) {
      String name = file.documents.get(i).getName();
      if (isPlain(environment, name)) {
        environment
            .getPropertySources()
            .replace(name, new OriginTrackedMapPropertySource(name, new FollowedDocument(this, i)));
      }
    }
  }

  /** A wrapper, as one that decrypts, must stay. */
  private static boolean isPlain(ConfigurableEnvironment environment, String name) {
    return environment.getPropertySources().get(name) instanceof OriginTrackedMapPropertySource one
        && !(one.getSource() instanceof FollowedDocument);
  }

  void stop() {
    close();
    if (subscription != null) {
      subscription.close();
    }
  }

  /** Returns a map for each of the file's property sources. */
  List<Map<String, Object>> current() {
    return in(OwnReading.snapshotOf(engine));
  }

  List<Map<String, Object>> in(Snapshot snapshot) {
    Layer version = source.versionIn(snapshot);
    InEffect known = inEffect;
    return known.version == version
        ? known.documents
        : version == null ? atStart : parsed.getOrDefault(version, known.documents);
  }

  @Override
  protected @Nullable Void prepare(Snapshot snapshot, Binder binder) {
    Layer version = source.versionIn(snapshot);
    if (version == null || parsed.containsKey(version)) {
      return null;
    }
    takePlaces();
    return new OwnReading(snapshot)
        .<@Nullable Void>run(
            () -> {
              try {
                parsed.put(version, fit(file.parse(FollowedFile.contentOf(version), environment)));
              } catch (IOException | RuntimeException e) {
                binder.faults().add(Fault.error(placeOf(e), "", unreadable(e)));
              }
              return null;
            });
  }

  /** The message of YAML's parser quotes the file, so only the line is taken from it. */
  private String placeOf(Exception e) {
    Matcher lines =
        Pattern.compile("line (\\d{1,9}), column").matcher(String.valueOf(e.getMessage()));
    int line = 0;
    while (lines.find()) {
      line = Integer.parseInt(lines.group(1));
    }
    return Fault.place(file.name(), line);
  }

  private static String unreadable(Exception e) {
    return "Spring's loader refuses it with "
        + e.getClass().getSimpleName()
        + "; correct it, and until then the last good version serves";
  }

  /**
   * Lays the documents into the places that the file has in the environment; further ones join the
   * highest. The keys that Spring has acted on once and for all keep their values.
   */
  private List<Map<String, Object>> fit(List<Map<String, Object>> documents) {
    List<Map<String, Object>> places = new ArrayList<>();
    for (Map<String, Object> original : atStart) {
      Map<String, Object> place = new LinkedHashMap<>(original);
      place.keySet().removeIf(name -> !isSettled(name));
      places.add(place);
    }
    for (int i = 0; i < documents.size(); i++) {
      Map<String, Object> place = places.get(Math.min(i, places.size() - 1));
      Map<String, Object> document = new LinkedHashMap<>(documents.get(i));
      document.keySet().removeIf(this::isSettled);
      Set<String> replaced =
          document.keySet().stream().map(FileVersions::listOf).collect(Collectors.toSet());
      place.keySet().removeIf(name -> replaced.contains(listOf(name)));
      place.putAll(document);
    }
    return places.stream().map(Collections::unmodifiableMap).toList();
  }

  private static String listOf(String name) {
    return name.replaceFirst("\\[\\d+].*", "");
  }

  private boolean isSettled(String name) {
    return name.startsWith("spring.profiles")
        || name.startsWith("spring.config.")
        || name.startsWith("logging.group.")
        || (name.startsWith("logging.level.") && !isShared);
  }

  @Override
  protected void commit(@Nullable Void nothing, Snapshot snapshot) {
    Layer version = source.versionIn(snapshot);
    List<Map<String, Object>> documents = version == null ? null : parsed.get(version);
    if (documents != null) {
      inEffect = new InEffect(version, documents);
    }
  }

  @Override
  protected void addEdits(Snapshot before, Snapshot after, List<AppEdit> edits) {
    List<Map<String, Object>> old = in(before);
    List<Map<String, Object>> now = in(after);
    if (!isShared && source.versionIn(before) != source.versionIn(after)) {
      edits.add(new AppEdit(layersOf(old), layersOf(now)));
    }
  }

  private List<Layer> layersOf(List<Map<String, Object>> documents) {
    String name = "app: " + file.name();
    boolean isSecret = SecretFiles.holdsSecrets(name.substring(name.lastIndexOf('/') + 1));
    Map<Key, LayerEntry> entries = new LinkedHashMap<>();
    for (Map<String, Object> document : documents) {
      document.forEach(
          (written, value) -> {
            Key key = Key.of(written);
            int line = SpringFile.lineOf(Origin.from(value));
            if (!key.isRoot() && key.depth() <= Limits.LEVELS) {
              entries.put(
                  key, new LayerEntry(key, String.valueOf(value), false, isSecret, name, line));
            }
          });
    }
    LayerBuilder layer = new LayerBuilder(name, Layer.Kind.OBSERVED);
    entries.values().forEach(entry -> entry.writeTo(layer.root()));
    return layer.layers();
  }

  @Override
  protected boolean followsEveryChange() {
    return true;
  }

  @Override
  protected BindingStatus status() {
    return new BindingStatus(
        "Spring's " + file.name(), "its keys", "PropertySource", "live", "current");
  }
}
