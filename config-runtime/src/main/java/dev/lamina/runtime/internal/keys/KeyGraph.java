package dev.lamina.runtime.internal.keys;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;

/** Follows links between keys, such as placeholders, which may form cycles and long chains. */
public final class KeyGraph {
  private KeyGraph() {}

  /** Returns the keys that one or more steps lead to, nearest first. */
  public static Set<Key> reachable(Collection<Key> starts, Function<Key, Collection<Key>> step) {
    Set<Key> found = new LinkedHashSet<>();
    for (Deque<Key> open = new ArrayDeque<>(starts); !open.isEmpty(); ) {
      for (Key next : step.apply(open.pop())) {
        if (found.add(next)) {
          open.add(next);
        }
      }
    }
    return found;
  }
}
