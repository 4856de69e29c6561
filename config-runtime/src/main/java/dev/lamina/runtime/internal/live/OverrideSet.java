package dev.lamina.runtime.internal.live;

import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.Names;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An immutable set of overrides, runtime or persisted, and the layer that they make. */
final class OverrideSet {
  static final OverrideSet EMPTY = new OverrideSet(new LinkedHashMap<>());

  private final Map<Key, OverrideEntry> entries;
  final Layer layer;

  private OverrideSet(Map<Key, OverrideEntry> entries) {
    this.entries = entries;
    LayerBuilder builder = new LayerBuilder("overrides", Layer.Kind.OVERRIDES);
    for (OverrideEntry override : entries.values()) {
      override.entry().writeTo(builder.root());
    }
    this.layer = builder.layers().get(0);
  }

  Collection<OverrideEntry> all() {
    return entries.values();
  }

  @Nullable OverrideEntry get(Key key) {
    return entries.get(key);
  }

  /** Each new override replaces what it stands in front of, as a higher layer would. */
  OverrideSet with(List<OverrideEntry> added) {
    Map<Key, OverrideEntry> next = new LinkedHashMap<>(entries);
    for (OverrideEntry override : added) {
      Key key = override.key();
      Layer.Entry entry = override.entry();
      OverrideEntry old = entries.get(key);
      if (entry.value() == null && !entry.isList()) {
        next.keySet().removeIf(other -> other.startsWith(key));
      } else if (entry.isList() || (old != null && old.entry().isList())) {
        next.keySet().removeIf(other -> isItemOf(key, other));
      }
    }
    added.forEach(override -> next.put(override.key(), override));
    return new OverrideSet(next);
  }

  static boolean isItemOf(Key list, Key key) {
    return key.depth() > list.depth()
        && key.startsWith(list)
        && Names.index(key.prefix(list.depth() + 1).name()) >= 0;
  }

  OverrideSet without(Predicate<Key> removed) {
    Map<Key, OverrideEntry> next = new LinkedHashMap<>(entries);
    return next.keySet().removeIf(removed) ? new OverrideSet(next) : this;
  }

  List<Key> keys(Predicate<Key> wanted) {
    return entries.keySet().stream().filter(wanted).toList();
  }
}
