package dev.lamina.runtime.internal.secrets;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Links;
import dev.lamina.runtime.internal.tree.Node;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The one rule for placeholders: a key is secret if its links lead to a secret. They lead from a
 * value to the names that it is built from, from a name to each key whose whole value it is, and
 * between a variable and the key that it sets.
 *
 * <p>It keeps its answers for one snapshot, since all that is built from a key asks about that key.
 */
final class LinkedSecrets {
  private enum Way {
    TO_SOURCE,
    TO_COPY,
    /** The guess goes by the key, since the words of a variable have no sections. */
    TO_VARIABLE
  }

  private record Link(Way way, Key to) {}

  private final boolean countsGuesses;
  private final Map<Key, Boolean> answers = new ConcurrentHashMap<>();

  LinkedSecrets(boolean countsGuesses) {
    this.countsGuesses = countsGuesses;
  }

  boolean leadsToSecret(Node start) {
    Map<Key, Key> reachedFrom = new HashMap<>(Map.of(start.key(), start.key()));
    for (Deque<Node> open = new ArrayDeque<>(List.of(start)); !open.isEmpty(); ) {
      Node from = open.pop();
      Boolean known = answers.get(from.key());
      if (known == null ? reachesSecret(from, reachedFrom, open) : known) {
        for (Key key = from.key();
            key != null;
            key = key.equals(start.key()) ? null : reachedFrom.get(key)) {
          answers.put(key, true);
        }
        return true;
      }
    }
    // Most keys have no links, and are not worth keeping.
    if (reachedFrom.size() > 1) {
      for (Key key : reachedFrom.keySet()) {
        answers.put(key, false);
      }
    }
    return false;
  }

  /** Looks one link ahead, and notes the keys there as still to be followed. */
  private boolean reachesSecret(Node from, Map<Key, Key> reachedFrom, Deque<Node> open) {
    for (Link link : linksOf(from)) {
      Node to = from.snapshot().node(link.to);
      if (!to.key().equals(from.key())
          && (Masking.isDeclared(to) || (countsGuesses && isGuessed(from, link.way, to)))) {
        return true;
      } else if (reachedFrom.putIfAbsent(link.to, from.key()) == null) {
        open.add(to);
      }
    }
    return false;
  }

  private static List<Link> linksOf(Node node) {
    List<Link> links = new ArrayList<>(0);
    add(links, Way.TO_SOURCE, Links.namesUsedBy(node));
    add(links, Way.TO_SOURCE, Links.keysSetBy(node));
    add(links, Way.TO_COPY, Links.copiesOf(node));
    add(links, Way.TO_VARIABLE, Links.variablesThatSet(node));
    return links;
  }

  private static void add(List<Link> links, Way way, List<Key> keys) {
    for (Key key : keys) {
      links.add(new Link(way, key));
    }
  }

  private static boolean isGuessed(Node from, Way way, Node to) {
    if (way == Way.TO_SOURCE) {
      // A URL that is built from "auth: true" holds no secret, unless a context has another "auth".
      boolean hasOneValue = to.othersIn(Layer.Kind.OTHER_CONTEXT).isEmpty();
      return Masking.isGuessed(to, hasOneValue ? to.value() : null);
    }
    // "cache.key.app: ${app.name}" is too weak a hint against a name that says what it is.
    return way == Way.TO_COPY
        && !isOnlyAFlag(from)
        && Masking.isGuessed(to, null)
        && (SecretNames.isSure(to.key()) || !SecretNames.describes(from.key()));
  }

  private static boolean isOnlyAFlag(Node node) {
    List<LayerEntry> entries = node.entries();
    for (LayerEntry entry : entries) {
      if (!"true".equalsIgnoreCase(entry.value()) && !"false".equalsIgnoreCase(entry.value())) {
        return false;
      }
    }
    return !entries.isEmpty();
  }
}
