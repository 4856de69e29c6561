package dev.lamina.runtime.internal.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * For each key of one snapshot, the keys that copy its value whole and may be secret. They are kept
 * because all that is built from a key asks, which for many copies would take quadratic time.
 */
final class SecretCopies {
  private record Found(int declarations, List<Node> copies) {}

  private final Snapshot snapshot;
  private final Map<Key, Found> byKey = new ConcurrentHashMap<>();

  SecretCopies(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  List<Node> of(Key original) {
    int declarations = snapshot.rules.secrets().declarations();
    Found known = byKey.get(original);
    if (known == null || known.declarations != declarations) {
      known = new Found(declarations, find(original));
      byKey.put(original, known);
    }
    return known.copies;
  }

  private List<Node> find(Key original) {
    List<Node> copies = new ArrayList<>(0);
    for (Key key : snapshot.expansions.reachableFrom(original, false)) {
      Node copy = snapshot.node(key);
      if (Masking.isDeclared(copy) || Masking.isGuessed(copy, null)) {
        copies.add(copy);
      }
    }
    return copies;
  }
}
