package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.PersistentMap;
import dev.lamina.runtime.internal.tree.EditedLayers;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable set of overrides, runtime, persisted or the fleet's, and the layer that they make. A
 * change costs the same however many others there are.
 */
final class OverrideSet {
  static final OverrideSet EMPTY = empty("overrides");

  private final PersistentMap<Key, OverrideEntry> entries;
  final Layer layer;

  private OverrideSet(PersistentMap<Key, OverrideEntry> entries, Layer layer) {
    this.entries = entries;
    this.layer = layer;
  }

  static OverrideSet empty(String layerName) {
    return new OverrideSet(
        new PersistentMap<>(), EditedLayers.empty(layerName, Layer.Kind.OVERRIDES));
  }

  int size() {
    return entries.size();
  }

  List<OverrideEntry> all() {
    return entries.values();
  }

  @Nullable OverrideEntry get(Key key) {
    return entries.get(key);
  }

  /** Each new override replaces what it stands in front of, as a higher layer would. */
  OverrideSet with(List<OverrideEntry> added) {
    List<Key> replaced = new ArrayList<>();
    for (OverrideEntry override : added) {
      LayerEntry entry = override.entry();
      if (entry.value() == null && !entry.isList()) {
        replaced.addAll(keysAtOrBelow(entry.key()));
      } else if (entry.isList() || hasList(entry.key())) {
        replaced.addAll(itemsOf(entry.key()));
      }
    }
    OverrideSet next = without(replaced);
    for (OverrideEntry override : added) {
      next = next.replacing(override.key(), override);
    }
    return next;
  }

  OverrideSet without(List<Key> keys) {
    OverrideSet next = this;
    for (Key key : keys) {
      if (next.get(key) != null) {
        next = new OverrideSet(next.entries.without(key), EditedLayers.without(next.layer, key));
      }
    }
    return next;
  }

  /** Returns the set with this override for exactly this key, or with none. */
  OverrideSet replacing(Key key, @Nullable OverrideEntry override) {
    if (override == null) {
      return without(List.of(key));
    }
    return override.equals(get(key))
        ? this
        : new OverrideSet(
            entries.with(override.key(), override), EditedLayers.with(layer, override.entry()));
  }

  /** Returns the key and, if a list was set there as a whole, the keys of its items. */
  List<Key> withItems(Key key) {
    List<Key> keys = new ArrayList<>(List.of(key));
    keys.addAll(hasList(key) ? itemsOf(key) : List.of());
    return keys;
  }

  private boolean hasList(Key key) {
    OverrideEntry override = get(key);
    return override != null && override.entry().isList();
  }

  List<Key> itemsOf(Key list) {
    return keysAtOrBelow(list).stream().filter(key -> key.isInItemOf(list)).toList();
  }

  List<Key> keysAtOrBelow(Key prefix) {
    return layer.entries(prefix).stream().map(LayerEntry::key).toList();
  }
}
