package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Which keys a listing shows. It leaves out what the process holds for other programs. */
public final class Listing {
  /** Lists every key. */
  public static final Listing ALL = new Listing(key -> true);

  private final Predicate<Key> isBound;

  /** Creates a listing that also shows the process's keys that the app has bound. */
  public Listing(Predicate<Key> isBound) {
    this.isBound = isBound;
  }

  /** Returns the listed nodes with a value or an empty list, at or below a key, in tree order. */
  public List<Node> entries(Node section) {
    return entries(section, Integer.MAX_VALUE);
  }

  /** Returns the first so many of them, without visiting the rest. */
  public List<Node> entries(Node section, int most) {
    List<Node> entries = new ArrayList<>();
    collect(section, entries, most);
    return entries;
  }

  private void collect(Node node, List<Node> entries, int most) {
    List<Node> children = node.children();
    if (node.winner >= 0 && (!node.isList() || children.isEmpty()) && showsEntry(node)) {
      entries.add(node);
    }
    for (int i = 0; i < children.size() && entries.size() < most; i++) {
      collect(children.get(i), entries, most);
    }
  }

  /** Says whether anything at or below a key is listed. */
  public boolean shows(Node node) {
    return (node.winner >= 0 && showsEntry(node)) || node.children().stream().anyMatch(this::shows);
  }

  /** Says whether nothing but a framework's built-in values, or the JVM's, has a key. */
  public static boolean isOnlyADefault(Node node) {
    for (int i = 0; i < node.cells.length; i++) {
      Cell cell = node.cells[i];
      if (cell != null && cell.isEntry() && node.snapshot.layers[i].kind() != Layer.Kind.DEFAULTS) {
        return false;
      }
    }
    return true;
  }

  private boolean showsEntry(Node node) {
    if (isOnlyADefault(node)) {
      return isBound.test(node.key());
    }
    for (Cell cell : node.cells) {
      if (cell != null && cell.isEntry() && !cell.is(Cell.QUIET)) {
        return true;
      }
    }
    Node top = node.snapshot.node(node.key().prefix(1));
    for (int i = 0; i < top.cells.length; i++) {
      Layer.Kind kind = node.snapshot.layers[i].kind();
      if (top.cells[i] != null && kind != Layer.Kind.PROCESS && kind != Layer.Kind.DEFAULTS) {
        return true;
      }
    }
    return isBound.test(node.key());
  }
}
