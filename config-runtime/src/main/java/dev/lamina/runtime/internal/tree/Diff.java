package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** What differs between two snapshots. It visits only what they don't share. */
public final class Diff {
  private final Set<Key> changed = new LinkedHashSet<>();

  /** Every key at or above a difference, be it only one of spelling or order. */
  private final Set<Key> touched = new HashSet<>();

  public Diff(Snapshot before, Snapshot after) {
    new DifferingKeys() {
      @Override
      void visit(Node old, Node now, boolean isReordered) {
        compareValues(old, now);
        if (isReordered || isRegrouped(old, now)) {
          touch(now.key());
        }
      }
    }.walk(before.root(), after.root());
    if (after.expansions.follows(before.expansions)) {
      compareValues(after.expansions.affected(), before, after);
    } else {
      for (Layer layer : after.layers) {
        compareValues(layer.templates, before, after);
      }
    }
    if (after.rules.splitsAtUnderscores()) {
      compareSpelledKeys(before, after);
    }
  }

  /** Of the keys that a changed name may spell, only those that some source has are news. */
  private void compareSpelledKeys(Snapshot before, Snapshot after) {
    for (Key key : UnderscoreNames.keysOfAll(List.copyOf(changed))) {
      if (differs(before.node(key), after.node(key))) {
        touch(key);
        if (after.node(key).isSetUnderItsOwnName()) {
          changed.add(key);
        }
      }
    }
  }

  /** Returns the keys whose value was added, changed or removed. */
  public Set<Key> changed() {
    return changed;
  }

  /** Returns the keys at which what is bound has to be bound again. */
  public Set<Key> touched() {
    return touched;
  }

  /** Says whether what is bound to a key has to be bound again. */
  public boolean touches(Key key) {
    return touched.contains(key);
  }

  /** The same values bind differently under other names, as a list, or beside a {@code {}}. */
  private static boolean isRegrouped(Node before, Node after) {
    return !before.key().name().equals(after.key().name())
        || before.key().joint != after.key().joint
        || before.isList() != after.isList()
        || before.isWrittenEmpty() != after.isWrittenEmpty();
  }

  private void compareValues(Collection<Key> templates, Snapshot before, Snapshot after) {
    for (Key key : templates) {
      compareValues(before.node(key), after.node(key));
    }
  }

  private void compareValues(Node before, Node after) {
    if (differs(before, after)) {
      Key key = after.winner >= 0 ? after.key() : before.key();
      changed.add(key);
      touch(key);
    } else if (!Objects.equals(before.unresolved(), after.unresolved())) {
      touch(after.key());
    }
  }

  /** Says whether a key has another value in one snapshot than in another. */
  public static boolean differs(Node before, Node after) {
    return !Objects.equals(before.value(), after.value())
        || isEmptyList(before) != isEmptyList(after);
  }

  private static boolean isEmptyList(Node node) {
    return node.isList() && !node.hasChildren();
  }

  private void touch(Key key) {
    while (touched.add(key) && !key.isRoot()) {
      key = key.parent();
    }
  }
}
