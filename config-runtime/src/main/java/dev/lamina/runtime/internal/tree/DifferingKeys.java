package dev.lamina.runtime.internal.tree;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Walks the keys at which two snapshots have different cells, each before those below it. It skips
 * whatever the two share, and looks at no value, so it works before placeholders are expanded.
 */
abstract class DifferingKeys {
  /**
   * Is told of one such key.
   *
   * @param isReordered whether a layer has the names below the key in another order
   */
  abstract void visit(Node before, Node after, boolean isReordered);

  final void walk(Node before, Node after) {
    List<Cell> old = cellsInEffect(before);
    List<Cell> now = cellsInEffect(after);
    boolean sameItems = cutOff(before).equals(cutOff(after));
    if (old.equals(now) && sameItems) {
      return;
    }
    visit(before, after, isReordered(old, now));
    Cells seen = new Cells();
    walkChildren(now, sameItems ? old : List.of(), seen, before, after);
    walkChildren(old, sameItems ? now : List.of(), seen, before, after);
  }

  private void walkChildren(
      List<Cell> parents, List<Cell> others, Cells seen, Node before, Node after) {
    for (int i = 0; i < parents.size(); i++) {
      Cell parent = parents.get(i);
      if (parent.children == null || others.contains(parent)) {
        continue;
      }
      // Only in the same place among the layers does a shared child merge to the same result.
      Cells counterpart = others.size() == parents.size() ? others.get(i).children : null;
      for (Cell cell : parent.children.notIn(counterpart)) {
        if (seen.find(cell.name, cell.hash) == null) {
          seen.add(cell);
          walk(
              before.child(cell.name, cell.hash, cell.joint),
              after.child(cell.name, cell.hash, cell.joint));
        }
      }
    }
  }

  private static boolean isReordered(List<Cell> old, List<Cell> now) {
    for (int layer = 0; old.size() == now.size() && layer < old.size(); layer++) {
      Cell a = old.get(layer);
      Cell b = now.get(layer);
      if (a == b
          || a.children == null
          || a.children.isVersionOf(b.children)
          || a.childCount() != b.childCount()) {
        continue;
      }
      for (int i = 0; i < a.childCount(); i++) {
        if (a.childAt(i).hash != b.childAt(i).hash) {
          return true;
        }
      }
      if (haveLinesMoved(a, b)) {
        return true;
      }
    }
    return false;
  }

  /**
   * The trie keeps "a.x" and "a.y" together, so only their lines tell that "b" stands between them.
   */
  private static boolean haveLinesMoved(Cell old, Cell now) {
    List<int[]> lines = new ArrayList<>();
    addLinesThatPair(old, now, lines);
    boolean areShiftedAlike = true;
    for (int[] pair : lines) {
      areShiftedAlike &= pair[1] - pair[0] == lines.get(0)[1] - lines.get(0)[0];
    }
    return !areShiftedAlike && !sortedBy(0, lines).equals(sortedBy(1, lines));
  }

  private static void addLinesThatPair(Cell old, Cell now, List<int[]> lines) {
    for (int i = 0; i < Math.min(old.childCount(), now.childCount()); i++) {
      Cell a = old.childAt(i);
      Cell b = now.childAt(i);
      if (a != b && a.hash == b.hash) {
        lines.add(new int[] {a.line, b.line});
        addLinesThatPair(a, b, lines);
      }
    }
  }

  private static List<int[]> sortedBy(int version, List<int[]> lines) {
    return lines.stream().sorted(Comparator.comparingInt(pair -> pair[version])).toList();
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
