package dev.lamina.jmx.export;

import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Masking;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Provenance;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The ways to print keys. Each is safe for a terminal, and masks secrets unless told not to. */
public enum TreeFormat {
  /** Key, value and origin, in columns. */
  TABLE,
  /** Nested JSON, which Lamina would read back as the same tree. */
  JSON,
  /** One JSON object of key to text, without empty lists. */
  FLAT;

  /** Returns the format of a name; empty text means the table. */
  public static TreeFormat named(String name) {
    for (TreeFormat format : values()) {
      if (name.isBlank() || format.name().equalsIgnoreCase(name.strip())) {
        return format;
      }
    }
    throw new IllegalArgumentException("the format must be table, json or flat");
  }

  /**
   * Returns the entries at or below a prefix. What is asked for by name is always listed.
   *
   * @throws IllegalArgumentException with a near miss, if there is nothing under the prefix
   */
  public static List<Node> select(Snapshot snapshot, Listing listing, String prefix) {
    Node section = snapshot.node(Key.of(prefix.strip().replaceFirst("[:.]$", "")));
    if (section.key().isRoot()) {
      return listing.entries(section);
    }
    if (!section.exists()) {
      throw new IllegalArgumentException(new Provenance(section, "", false).toString());
    }
    return Listing.ALL.entries(section);
  }

  /** Returns the text for entries of one snapshot, without a last line break. */
  public String write(List<Node> entries, boolean reveal) {
    Function<Node, @Nullable String> shown = reveal ? Node::value : Masking::shown;
    if (this == TABLE) {
      Columns table = new Columns("KEY", "VALUE", "SOURCE");
      for (Node node : entries) {
        table.add(
            node.key().toString(),
            Objects.requireNonNullElse(shown.apply(node), "[]"),
            node.place());
      }
      return table.toString();
    }
    NestedJson tree = new NestedJson();
    for (Node node : entries) {
      String value = shown.apply(node);
      if (this == JSON) {
        tree.put(node.key().names(), value == null ? List.of() : value);
      } else if (value != null) {
        tree.put(List.of(node.key().toString()), value);
      }
    }
    return JsonText.of(tree.members());
  }
}
