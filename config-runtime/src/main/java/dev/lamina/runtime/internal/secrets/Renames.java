package dev.lamina.runtime.internal.secrets;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The former keys that {@code @Formerly} has named, each of which is as secret as its new key.
 *
 * <p>Any thread may ask, but only one at a time may add.
 */
final class Renames {
  private static final int MOST_WITH_A_SECTION = 2000;

  /** Renames may form a chain, as of a section and a key within it, but also a cycle. */
  private static final int MOST_SUCCESSORS = 16;

  private static final String ANY = "*";

  /** The two keys are relative to the section, in which {@code *} is one or more segments. */
  private record Rename(Key section, Key former, Key current, boolean hasKeysBelow) {
    /** Returns what a key is called now, if this many of its segments end with the former key. */
    @Nullable Key apply(Key key, int end) {
      int start = end - former.depth();
      return start >= 0
              && (hasKeysBelow || end == key.depth())
              && key.prefix(end).without(start).equals(former)
              && matches(section, key.prefix(start))
          ? key.prefix(start).append(current).append(key.without(end))
          : null;
    }
  }

  private final Map<String, List<Rename>> byLastName = new ConcurrentHashMap<>();
  private int size;

  /**
   * Returns false if it was known. Past a limit it counts in any section, which only masks more.
   */
  boolean add(Key section, Key former, Key current, boolean hasKeysBelow) {
    if (directSuccessorsOf(section.append(former)).contains(section.append(current))) {
      return false;
    }
    boolean keepsSection = size++ < MOST_WITH_A_SECTION || section.isRoot();
    byLastName
        .computeIfAbsent(Names.canonical(former.name()), any -> new CopyOnWriteArrayList<>())
        .add(new Rename(keepsSection ? section : Key.of(ANY), former, current, hasKeysBelow));
    return true;
  }

  /** Returns the keys that have taken the place of a key. */
  List<Key> successorsOf(Key key) {
    List<Key> found = byLastName.isEmpty() ? List.of() : directSuccessorsOf(key);
    for (int i = 0; i < found.size() && found.size() < MOST_SUCCESSORS; i++) {
      directSuccessorsOf(found.get(i)).stream()
          .filter(next -> !found.contains(next))
          .forEach(found::add);
    }
    return found;
  }

  private List<Key> directSuccessorsOf(Key key) {
    List<Key> found = new ArrayList<>(0);
    for (Key step : key.steps()) {
      for (Rename rename : byLastName.getOrDefault(Names.canonical(step.name()), List.of())) {
        Key successor = rename.apply(key, step.depth());
        if (successor != null) {
          found.add(successor);
        }
      }
    }
    return found;
  }

  private static boolean matches(Key pattern, Key key) {
    if (pattern.isRoot() || key.isRoot()) {
      return pattern.isRoot() && key.isRoot();
    } else if (pattern.name().equals(ANY)) {
      return matches(pattern.parent(), key.parent()) || matches(pattern, key.parent());
    }
    return Names.same(pattern.name(), key.name()) && matches(pattern.parent(), key.parent());
  }
}
