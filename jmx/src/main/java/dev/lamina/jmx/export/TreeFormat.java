package dev.lamina.jmx.export;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The ways to print keys. Each is safe for a terminal. */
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
      throw new IllegalArgumentException(KeyReport.of(section, "", false).toString());
    }
    List<Node> all = Listing.ALL.entries(section);
    List<Node> set = all.stream().filter(node -> !Listing.isOnlyADefault(node)).toList();
    return listing == Listing.ALL || set.isEmpty() ? all : set;
  }

  /** Returns the text without a last line break. Only a table has room for the notes. */
  public String write(Stream<KeyReport> keys, List<String> notes) {
    return switch (this) {
      case TABLE ->
          table(keys) + notes.stream().map(note -> "\n" + note).collect(Collectors.joining());
      case JSON -> nested(keys);
      case FLAT -> flat(keys);
    };
  }

  private static String table(Stream<KeyReport> keys) {
    Columns table = new Columns("KEY", "VALUE", "SOURCE");
    keys.forEach(
        key -> {
          List<KeyReport.Word> inEffect =
              key.layers().stream().filter(KeyReport.Word::isInEffect).toList();
          table.add(
              key.key(),
              Objects.requireNonNullElse(key.value(), "[]"),
              inEffect.isEmpty() ? "" : inEffect.get(0).place());
          inEffect.stream()
              .skip(1)
              .forEach(other -> table.add(key.key(), other.shownValue(), other.place()));
        });
    return table.toString();
  }

  /** A key without a value is an empty list. */
  private static String nested(Stream<KeyReport> keys) {
    JsonNodeFactory json = JsonNodeFactory.instance;
    NestedJson tree = new NestedJson();
    keys.forEach(
        key ->
            tree.put(
                key.names(), key.value() == null ? json.arrayNode() : json.textNode(key.value())));
    return JsonText.of(tree.toObject());
  }

  private static String flat(Stream<KeyReport> keys) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    keys.filter(key -> key.value() != null).forEach(key -> object.put(key.key(), key.value()));
    return JsonText.of(object);
  }
}
