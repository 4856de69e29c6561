package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** The children of a node as people wrote them: {@code "a.example.com"} is one name. */
public final class Children {
  private Children() {}

  /**
   * Returns the node at the end of each name below a section, in file order.
   *
   * @param withinName false if the section was itself reached as a whole name, so that {@code
   *     "a.example.com"} does not count as a child of {@code "a"}
   */
  public static List<Node> named(Node section, boolean withinName) {
    return named(section, withinName, false);
  }

  /** Returns the same, and if asked also the names that have nothing but {@code {}}. */
  public static List<Node> named(Node section, boolean withinName, boolean withEmptySections) {
    List<Node> ends = new ArrayList<>();
    boolean anyDotted = false;
    for (Node child : section.children(withEmptySections)) {
      if (withinName || !child.key().continuesName()) {
        anyDotted |= collect(child, withEmptySections, ends);
      }
    }
    if (anyDotted) {
      sortInFileOrder(ends);
    }
    return ends;
  }

  /** Returns the node at the end of each name that a segment is part of. */
  public static List<Node> endsOfNamesThrough(Node segment, boolean withEmptySections) {
    List<Node> ends = new ArrayList<>();
    collect(segment, withEmptySections, ends);
    return ends;
  }

  /** The trie keeps "a.x" and "a.y" together, even if "b" stood between them. */
  public static void sortInFileOrder(List<Node> nodes) {
    nodes.sort(
        Comparator.<Node>comparingInt(node -> node.lowestLayer(0))
            .thenComparingInt(
                node -> Objects.requireNonNull(node.cells[node.lowestLayer(0)]).line));
  }

  private static boolean collect(Node node, boolean withEmptySections, List<Node> ends) {
    boolean endsName = node.winner >= 0 || (withEmptySections && node.isWrittenEmpty());
    List<Node> longer = new ArrayList<>(0);
    for (Node child : node.children(withEmptySections)) {
      if (child.key().continuesName()) {
        longer.add(child);
      } else {
        endsName = true;
      }
    }
    if (endsName) {
      ends.add(node);
    }
    for (Node child : longer) {
      collect(child, withEmptySections, ends);
    }
    return !longer.isEmpty();
  }

  /**
   * Sorts the items of a list. A map with numbers for keys, such as 500 and 404, stays as it is.
   */
  static List<Node> byIndex(Node parent, List<Node> children) {
    boolean isList = parent.isList();
    for (Node child : children) {
      int index = Names.index(child.key().name());
      if (index < 0) {
        return children;
      }
      isList |= index == 0;
    }
    if (isList) {
      children.sort(Comparator.comparingInt(child -> Names.index(child.key().name())));
    }
    return children;
  }
}
