package dev.lamina.integrations.spring.sources;

import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;

/**
 * The keys for which Lamina gives Spring something else in one snapshot than in another. It asks
 * none of the app's sources. The keys are {@link SpringNames#uniform}, and log levels are left out.
 */
public final class ChangedKeys {
  private static final Key LOG_LEVELS = Key.of("Logging:LogLevel");

  private ChangedKeys() {}

  /** Says whether Lamina's value of a key is none of the beans' business. */
  public static boolean isNotForBeans(Key key) {
    return isLogLevel(key) || SpringNames.isKeptFromSpring(key);
  }

  public static boolean isLogLevel(Key key) {
    return key.startsWith(LOG_LEVELS);
  }

  /** Takes Spring's own files into account too, if their edits are followed. */
  public static Set<Key> between(
      Snapshot before, Snapshot after, ConfigurableEnvironment environment) {
    Set<Key> keys = inLaminasLayers(before, after);
    if (!before.followed().equals(after.followed())) {
      for (PropertySource<?> source : environment.getPropertySources()) {
        if (source.getSource() instanceof FollowedDocument document) {
          addDiffering(document.in(before), document.in(after), keys);
        }
      }
    }
    return keys;
  }

  /** An override counts even if it has the value that lay below it. */
  public static Set<Key> inLaminasLayers(Snapshot before, Snapshot after) {
    Set<Key> keys = new LinkedHashSet<>();
    if (before != after) {
      new Diff(before, after).changed().forEach(key -> add(key, keys));
      newOverrides(before, after).forEach(entry -> add(entry.key(), keys));
      newOverrides(after, before).forEach(entry -> add(entry.key(), keys));
    }
    return keys;
  }

  /** Returns the overrides that the second snapshot has, and the first lacks or has otherwise. */
  public static List<LayerEntry> newOverrides(Snapshot before, Snapshot after) {
    List<Layer> earlier = before.layersOf(Layer.Kind.OVERRIDES);
    List<LayerEntry> added = new ArrayList<>();
    for (Layer layer : after.layersOf(Layer.Kind.OVERRIDES)) {
      if (!earlier.contains(layer)) {
        Set<LayerEntry> known = new HashSet<>();
        earlier.forEach(old -> known.addAll(old.entries()));
        layer.entries().stream().filter(entry -> !known.contains(entry)).forEach(added::add);
      }
    }
    return added;
  }

  private static void addDiffering(
      Map<String, Object> old, Map<String, Object> now, Set<Key> keys) {
    Stream.concat(old.keySet().stream(), now.keySet().stream())
        .filter(name -> !Objects.equals(textOf(old.get(name)), textOf(now.get(name))))
        .forEach(name -> add(Key.of(name), keys));
  }

  private static @Nullable String textOf(@Nullable Object value) {
    return value == null ? null : value.toString();
  }

  private static void add(Key key, Set<Key> keys) {
    if (!isNotForBeans(key)) {
      keys.add(SpringNames.uniform(key));
    }
  }
}
