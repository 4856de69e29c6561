package dev.lamina.runtime.internal.tree;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What differs between two snapshots. It visits only the layers that they don't share. */
public final class Diff {
  private final Set<Key> changed = new LinkedHashSet<>();

  /** Every key at or above a difference, be it only one of spelling or order. */
  private final Set<Key> touched = new HashSet<>();

  public Diff(Snapshot before, Snapshot after) {
    compare(before.root(), after.root());
    for (Key key : after.expansions.keySet()) {
      compareValues(before.node(key), after.node(key));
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

  private void compare(Node before, Node after) {
    List<Cell> old = cellsInEffect(before);
    List<Cell> now = cellsInEffect(after);
    boolean sameItems = cutOff(before).equals(cutOff(after));
    if (old.equals(now) && sameItems) {
      return;
    }
    compareValues(before, after);
    if (!before.key().name().equals(after.key().name()) || isReordered(old, now)) {
      touch(after.key());
    }
    Cells seen = new Cells();
    compareChildren(now, sameItems ? old : List.of(), seen, before, after);
    compareChildren(old, sameItems ? now : List.of(), seen, before, after);
  }

  private void compareChildren(
      List<Cell> parents, List<Cell> shared, Cells seen, Node before, Node after) {
    for (Cell parent : parents) {
      int count = shared.contains(parent) ? 0 : parent.childCount();
      for (int i = 0; i < count; i++) {
        Cell cell = parent.childAt(i);
        if (seen.find(cell.name, cell.hash) == null) {
          seen.add(cell);
          compare(
              before.child(cell.name, cell.hash, cell.joint),
              after.child(cell.name, cell.hash, cell.joint));
        }
      }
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

  private static boolean isReordered(List<Cell> old, List<Cell> now) {
    for (int layer = 0; old.size() == now.size() && layer < old.size(); layer++) {
      Cell a = old.get(layer);
      Cell b = now.get(layer);
      for (int i = 0; a != b && a.childCount() == b.childCount() && i < a.childCount(); i++) {
        if (a.childAt(i).hash != b.childAt(i).hash) {
          return true;
        }
      }
    }
    return false;
  }

  private void touch(Key key) {
    while (touched.add(key) && !key.isRoot()) {
      key = key.parent();
    }
  }

  private static List<Cell> cellsInEffect(Node node) {
    return present(node.cells, node.floor, node.cells.length);
  }

  /** Returns the cells whose list items a higher layer has replaced. */
  private static List<Cell> cutOff(Node node) {
    return node.itemFloor == node.floor
        ? List.of()
        : present(node.cells, node.floor, node.itemFloor);
  }

  private static List<Cell> present(@Nullable Cell[] cells, int from, int to) {
    List<Cell> present = new ArrayList<>(to - from);
    for (int i = from; i < to; i++) {
      Cell cell = cells[i];
      if (cell != null) {
        present.add(cell);
      }
    }
    return present;
  }
}
