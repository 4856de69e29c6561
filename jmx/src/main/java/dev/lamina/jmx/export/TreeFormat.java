package dev.lamina.jmx.export;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.Provenance;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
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
   * Returns the entries at or below a prefix. What is asked for by name is always listed, but for
   * defaults beside values that are set.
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
    List<Node> all = Listing.ALL.entries(section);
    List<Node> set = all.stream().filter(node -> !Listing.isOnlyADefault(node)).toList();
    return listing == Listing.ALL || set.isEmpty() ? all : set;
  }

  /** Returns the text for entries of one snapshot, without a last line break. */
  public String write(List<Node> entries, boolean reveal) {
    Function<Node, @Nullable String> shown = reveal ? Node::value : Masking::shown;
    return switch (this) {
      case TABLE -> table(entries, shown, reveal);
      case JSON -> nested(entries, shown);
      case FLAT -> flat(entries, shown);
    };
  }

  private static String table(
      List<Node> entries, Function<Node, @Nullable String> shown, boolean reveal) {
    Columns table = new Columns("KEY", "VALUE", "SOURCE");
    for (Node node : entries) {
      table.add(
          node.key().toString(), Objects.requireNonNullElse(shown.apply(node), "[]"), node.place());
      for (LayerEntry other : node.othersIn(Layer.Kind.OTHER_CONTEXT)) {
        String value = Objects.requireNonNullElse(other.value(), "[]");
        table.add(
            node.key().toString(),
            reveal ? value : Masking.shown(node, value),
            Fault.place(other.source(), other.line()));
      }
    }
    return table.toString();
  }

  private static String nested(List<Node> entries, Function<Node, @Nullable String> shown) {
    JsonNodeFactory json = JsonNodeFactory.instance;
    NestedJson tree = new NestedJson();
    for (Node node : entries) {
      // An entry without a value is an empty list.
      String value = shown.apply(node);
      tree.put(node.key().names(), value == null ? json.arrayNode() : json.textNode(value));
    }
    return JsonText.of(tree.toObject());
  }

  private static String flat(List<Node> entries, Function<Node, @Nullable String> shown) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    for (Node node : entries) {
      String value = shown.apply(node);
      if (value != null) {
        object.put(node.key().toString(), value);
      }
    }
    return JsonText.of(object);
  }
}
