package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.text.Nearest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the key for "did you mean". */
public final class NearMiss {
  private NearMiss() {}

  /**
   * Returns an existing key that a missing one may have been meant to be.
   *
   * @param known keys that are read under their own names, and so are no misspellings
   */
  public static @Nullable String of(Node missing, List<Key> known) {
    Set<Key> others = new HashSet<>(known);
    others.removeIf(missing.key()::startsWith);
    Node section = missing;
    while (!section.key().isRoot() && !section.hasChildren()) {
      section = section.snapshot.node(section.key().parent());
    }
    List<String> keys = new ArrayList<>();
    collect(section, missing.key().depth() + 1, others, keys);
    int skipped = section.key().isRoot() ? 0 : section.key().toString().length() + 1;
    String nearest =
        Nearest.to(
            missing.key().below(section.key().depth()),
            keys.stream().map(key -> key.substring(skipped)).toList());
    if (nearest != null) {
      return section.key().resolve(nearest).toString();
    }
    String ending = ":" + Names.canonical(missing.key().name());
    return keys.stream()
        .filter(key -> Key.of(key).canonical().endsWith(ending))
        .findFirst()
        .orElse(null);
  }

  private static void collect(Node section, int deepest, Set<Key> known, List<String> keys) {
    if (section.key().depth() < deepest + 2 && keys.size() < 20_000) {
      for (Node child : section.children()) {
        if (!known.contains(child.key())) {
          keys.add(child.key().toString());
          collect(child, deepest, known, keys);
        }
      }
    }
  }
}
