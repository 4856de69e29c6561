package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One segment in one layer's trie. Only {@link LayerBuilder} writes to it. */
final class Cell {
  static final int LIST = 1;
  static final int REMOVES = 2;
  static final int SECRET = 4;
  static final int TEMPLATE = 8;
  static final int SHELL = 16;

  /** Spelled from a variable in capitals, so any other spelling is better. */
  static final int WEAK_SPELLING = 32;

  /** From the process, and not clearly meant for the app. */
  static final int QUIET = 64;

  final String name;
  final int hash;
  final byte joint;
  byte flags;
  int line;
  @Nullable String value;

  /** The origin, where it is other than the layer's name. */
  @Nullable String place;

  @Nullable Cells children;

  Cell(String name, int hash, byte joint, int line) {
    this.name = name;
    this.hash = hash;
    this.joint = joint;
    this.line = line;
  }

  boolean is(int flag) {
    return (flags & flag) != 0;
  }

  /** Says whether the layer has a word on this very key, and not only on keys below it. */
  boolean isEntry() {
    return value != null || is(LIST | REMOVES);
  }

  @Nullable Cell child(String childName, int childHash) {
    return children == null ? null : children.find(childName, childHash);
  }

  int childCount() {
    return children == null ? 0 : children.size();
  }

  Cell childAt(int position) {
    return Objects.requireNonNull(children).get(position);
  }

  /** Says whether this is a list, or indexed keys that make one. */
  boolean isListLike() {
    if (is(LIST)) {
      return true;
    }
    for (int i = 0; i < childCount(); i++) {
      if (Names.index(childAt(i).name) < 0) {
        return false;
      }
    }
    return child("0", '0') != null;
  }

  Cell copy() {
    return copyAs(joint);
  }

  Cell copyAs(byte otherJoint) {
    Cell copy = new Cell(name, hash, otherJoint, line);
    copy.flags = flags;
    copy.value = value;
    copy.place = place;
    copy.children = children;
    return copy;
  }

  Cells childrenWithout(Key[] path, int depth) {
    Cell onPath = child(path[depth].name(), path[depth].nameHash);
    Cells rest = new Cells();
    for (int i = 0; i < childCount(); i++) {
      Cell child = childAt(i);
      if (child != onPath) {
        rest.add(child);
      } else if (depth + 1 < path.length) {
        Cell copy = child.copy();
        copy.children = child.childrenWithout(path, depth + 1);
        rest.add(copy);
      }
    }
    return rest;
  }

  boolean sameAs(Cell other) {
    if (flags != other.flags
        || line != other.line
        || joint != other.joint
        || childCount() != other.childCount()
        || !name.equals(other.name)
        || !Objects.equals(value, other.value)
        || !Objects.equals(place, other.place)) {
      return false;
    }
    for (int i = 0; i < childCount(); i++) {
      if (!childAt(i).sameAs(other.childAt(i))) {
        return false;
      }
    }
    return true;
  }
}
