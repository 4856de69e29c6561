package dev.lamina.integrations.spring.sources;

import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The keys that the overrides, or else the files and stores, have in one snapshot, under Spring's
 * names. Each has the value in effect. A key that only the process has is Spring's own business.
 */
final class FlatProperties {
  private static final Key FIRST_ITEM = Key.of("0");

  private final Map<String, Node> byName = new LinkedHashMap<>();
  private final Map<String, Node> readOnly = Collections.unmodifiableMap(byName);
  private final Map<Key, Node> byKey = new HashMap<>();
  private final String[] names;
  private final Snapshot snapshot;
  private final UnaryOperator<Key> spelling;

  FlatProperties(Snapshot snapshot, boolean ofOverrides, UnaryOperator<Key> spelling) {
    this.snapshot = snapshot;
    this.spelling = spelling;
    Set<Key> lists = new HashSet<>();
    Set<Key> outsideLists = new HashSet<>();
    for (Layer layer : snapshot.layers()) {
      if (layer.kind() != Layer.Kind.PROCESS
          && ofOverrides == (layer.kind() == Layer.Kind.OVERRIDES)) {
        for (LayerEntry entry : layer.entries()) {
          addEntry(entry.key(), lists, outsideLists);
        }
      }
    }
    names = byName.keySet().toArray(new String[0]);
  }

  /** Spring takes a list from one source alone, so a source has all of a list or nothing. */
  private void addEntry(Key key, Set<Key> lists, Set<Key> outsideLists) {
    if (SpringNames.isKeptFromSpring(key)) {
      return;
    }
    Node node = snapshot.root();
    // Siblings share their ancestors, which need to be looked at only once.
    int first = !key.isRoot() && outsideLists.contains(key.parent()) ? key.depth() : 1;
    for (int depth = first; depth <= key.depth(); depth++) {
      node = snapshot.node(key.prefix(depth));
      if (node.isList() || node.at(FIRST_ITEM).exists()) {
        if (lists.add(node.key())) {
          addAll(node);
        }
        return;
      } else if (depth < key.depth()) {
        outsideLists.add(node.key());
      }
    }
    add(node);
  }

  private void addAll(Node node) {
    add(node);
    for (Node child : node.children()) {
      addAll(child);
    }
  }

  private void add(Node node) {
    if (node.value() != null || (node.isList() && !node.hasChildren())) {
      byName.put(SpringNames.of(spelling.apply(node.key())), node);
      byKey.put(node.key(), node);
    }
  }

  boolean isOf(Snapshot other) {
    return snapshot == other;
  }

  String[] names() {
    return names.clone();
  }

  Map<String, Node> byName() {
    return readOnly;
  }

  /** Finds a property by its listed name, or by any spelling of its key. */
  @Nullable Node find(String name) {
    Node node = byName.get(name);
    // Spring tries "name:default" as a name first, which must not be read as a deeper key.
    return node != null || byKey.isEmpty() || name.indexOf(':') >= 0
        ? node
        : byKey.get(Key.of(name));
  }
}
