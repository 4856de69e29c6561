package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Names;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The keys that the overrides, or else the files and stores, have in one snapshot, under Spring's
 * names. Each has the value in effect. A key that only the process has is Spring's own business.
 */
final class FlatProperties {
  /** It holds the credentials of remote sources. */
  private static final Key OWN = Key.of("Lamina");

  /** Spring would refuse "Warning", and make the others the app's own levels, beyond undoing. */
  private static final Key LEVELS = Key.of("logging.level");

  final Snapshot snapshot;
  private final Map<String, Object> byName = new LinkedHashMap<>();
  private final Map<Key, String> byKey = new HashMap<>();

  FlatProperties(Snapshot snapshot, boolean ofOverrides) {
    this.snapshot = snapshot;
    Set<Key> lists = new HashSet<>();
    for (Layer layer : snapshot.layers()) {
      if (layer.kind() != Layer.Kind.PROCESS
          && ofOverrides == (layer.kind() == Layer.Kind.OVERRIDES)) {
        for (LayerEntry entry : layer.entries()) {
          addEntry(entry.key(), lists);
        }
      }
    }
  }

  /** Spring takes a list from one source alone, so a source has all of a list or nothing. */
  private void addEntry(Key key, Set<Key> lists) {
    if (key.startsWith(OWN) || key.startsWith(LEVELS)) {
      return;
    }
    Node node = snapshot.root();
    for (int depth = 1; depth <= key.depth(); depth++) {
      node = snapshot.node(key.prefix(depth));
      if (node.isList() || node.at(Key.of("0")).exists()) {
        if (lists.add(node.key())) {
          addAll(node);
        }
        return;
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
    // Empty text is how Spring's own YAML reader gives an empty list.
    String value = node.isList() && !node.hasChildren() ? "" : node.value();
    if (value != null) {
      byName.put(nameOf(node.key()), value);
      byKey.put(node.key(), value);
    }
  }

  private static String nameOf(Key key) {
    if (key.depth() == 1) {
      return key.name();
    }
    String name = key.name();
    // "[a.b]" is Spring's way to write a map key, and joins its parent without a dot.
    String step =
        Names.index(name) >= 0 ? "[" + name + "]" : name.startsWith("[") ? name : "." + name;
    return nameOf(key.parent()) + step;
  }

  Map<String, Object> byName() {
    return Collections.unmodifiableMap(byName);
  }

  /** Finds a property by its listed name, or by any spelling of its key. */
  @Nullable Object get(String name) {
    Object value = byName.get(name);
    // Spring tries "name:default" as a name first, which must not be read as a deeper key.
    return value != null || byKey.isEmpty() || name.indexOf(':') >= 0
        ? value
        : byKey.get(Key.of(name));
  }
}
