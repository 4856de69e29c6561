package dev.lamina.runtime.internal.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * For each key of one snapshot, the keys that copy its value whole and may be secret. They are kept
 * because all that is built from a key asks, which for many copies would take quadratic time.
 */
final class SecretCopies {
  /**
   * The copies of one key.
   *
   * @param suspects those whose names speak for a secret, unless the value speaks against it
   */
  record Found(int declarations, boolean isAnyDeclared, List<Node> suspects) {}

  private final Snapshot snapshot;
  private final Map<Key, Found> byKey = new ConcurrentHashMap<>();

  SecretCopies(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  Found of(Node original) {
    int declarations = snapshot.rules.secrets().declarations();
    Found known = byKey.get(original.key());
    if (known != null && known.declarations == declarations) {
      return known;
    } else if (directCopiesOf(original).isEmpty()) {
      return new Found(declarations, false, List.of());
    }
    Found found = find(original.key(), declarations);
    byKey.put(original.key(), found);
    return found;
  }

  private Found find(Key original, int declarations) {
    Set<Key> copies =
        KeyGraph.reachable(List.of(original), key -> directCopiesOf(snapshot.node(key)));
    boolean isAnyDeclared = false;
    List<Node> suspects = new ArrayList<>(0);
    for (Key key : copies) {
      Node copy = snapshot.node(key);
      isAnyDeclared |= Masking.isDeclared(copy);
      if (Masking.isGuessed(copy, null)) {
        suspects.add(copy);
      }
    }
    return new Found(declarations, isAnyDeclared, suspects);
  }

  /** A placeholder may name the key, or a variable that sets it. */
  private List<Key> directCopiesOf(Node original) {
    List<Key> copies = new ArrayList<>(0);
    addCopiesOf(original.key(), copies);
    for (Key variable : LayerLinks.variablesThatSet(original)) {
      addCopiesOf(variable, copies);
    }
    return copies;
  }

  /**
   * The expansions know only the values in effect that Lamina or a framework has expanded. But a
   * shadowed copy is the secret again when its override ends, and an app may expand its own file.
   */
  private void addCopiesOf(Key name, List<Key> copies) {
    copies.addAll(snapshot.expansions.copiesOf(name));
    if (snapshot.otherContexts != null) {
      copies.addAll(snapshot.otherContexts.copiesOf(name));
    }
    for (int layer = 0; layer < snapshot.layers.length; layer++) {
      for (Key copy : snapshot.layers[layer].links().copiesOf(name)) {
        boolean isExpanded =
            snapshot.layers[layer].kind() == Layer.Kind.FILE && snapshot.node(copy).winner == layer;
        if (!isExpanded && !copy.equals(name)) {
          copies.add(copy);
        }
      }
    }
  }
}
