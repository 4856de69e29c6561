package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The two sides of a key that has been renamed, which together make one {@link Node} under the new
 * name. They are merged layer by layer and key by key, so the higher layer wins whichever name it
 * uses, and one override does not hide the rest of an old section.
 */
final class Renamed {
  private final Node current;
  private final Node former;

  /** The key that was renamed. This may be a part of it. */
  private final Key top;

  /** By layer, whether the former side has no say here and below. */
  private final boolean[] isSilenced;

  private Renamed(Node current, Node former, Key top, boolean[] silencedAbove) {
    this.current = current;
    this.former = former;
    this.top = top;
    this.isSilenced = silencedAbove.clone();
    for (int i = 0; i < isSilenced.length; i++) {
      Cell cell = current.cells[i];
      isSilenced[i] |=
          i < former.floor
              || (cell != null && (cell.isEntry() || cell.isListLike()))
              // Where "db" has become "db:main", the new section is no part of the old one.
              || former.key().equals(top);
    }
  }

  static Node merge(Node current, Node former) {
    return new Renamed(current, former, current.key(), new boolean[current.cells.length])
        .toNode(current.key(), current.floor);
  }

  Node child(Key parent, String name, int hash, byte joint, int floor) {
    Renamed below =
        new Renamed(
            current.child(name, hash, joint), former.child(name, hash, joint), top, isSilenced);
    Key spelled = below.current.lowestLayer(floor) >= 0 ? below.current.key() : below.former.key();
    return below.toNode(new Key(parent, spelled.name(), hash, spelled.joint), floor);
  }

  private Node toNode(Key key, int floor) {
    @Nullable Cell[] cells = new Cell[isSilenced.length];
    for (int i = 0; i < cells.length; i++) {
      Cell own = current.cells[i];
      Cell old = isSilenced[i] ? null : former.cells[i];
      cells[i] = own == null ? old : old == null ? own : withChildrenOf(own, old);
    }
    return new Node(current.snapshot, key, cells, floor, this);
  }

  /** The children only tell which names there are, since {@link #child} asks both sides. */
  private static Cell withChildrenOf(Cell section, Cell old) {
    Cell both = old.copy();
    Cells children = new Cells();
    for (Cell parent : List.of(section, old)) {
      for (int n = 0; n < parent.childCount(); n++) {
        Cell child = parent.childAt(n);
        if (children.find(child.name, child.hash) == null) {
          children.add(child);
        }
      }
    }
    both.children = children;
    return both;
  }

  /** Returns the side whose value is in effect. For a section, the new one if that is in use. */
  Node sideOf(Node merged) {
    if (merged.winner < 0) {
      return current.exists() || !merged.exists() ? current : former;
    }
    Cell own = current.cells[merged.winner];
    return own != null && own.isEntry() ? current : former;
  }

  boolean mayHaveKeysInVariables() {
    return current.mayHaveKeysInVariables() || former.mayHaveKeysInVariables();
  }
}
