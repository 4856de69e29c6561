package dev.lamina.jmx.export;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.lamina.runtime.internal.catalogue.SettingReport;
import dev.lamina.runtime.internal.catalogue.SettingsByKey;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
    Node section = sectionOf(snapshot, prefix);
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

  private static Node sectionOf(Snapshot snapshot, String prefix) {
    return snapshot.node(Key.of(prefix.strip().replaceFirst("[:.]$", "")));
  }

  /** As {@link #select}, with the keys whose fields are on their defaults. */
  public static List<Node> selectWithDefaults(
      Snapshot snapshot, Listing listing, String prefix, SettingsByKey settings) {
    Node section = sectionOf(snapshot, prefix);
    boolean hasOnlyDefaults =
        !section.exists() && !settings.onTheirDefaults(section.key()).isEmpty();
    return withDefaults(
        hasOnlyDefaults ? List.of() : select(snapshot, listing, prefix), section, settings);
  }

  /** Puts each key that is on its default after the keys that are set in its section. */
  public static List<Node> withDefaults(List<Node> set, Node section, SettingsByKey settings) {
    Map<Key, Node> all = new LinkedHashMap<>();
    set.forEach(node -> all.put(node.key(), node));
    settings
        .onTheirDefaults(section.key())
        .forEach(key -> all.putIfAbsent(key, section.snapshot().node(key)));
    Map<Key, Integer> ranks = new HashMap<>();
    Map<Node, int[]> paths = new HashMap<>();
    all.forEach(
        (key, node) ->
            paths.put(
                node,
                Stream.of(key.steps())
                    .mapToInt(step -> ranks.computeIfAbsent(step, first -> ranks.size()))
                    .toArray()));
    return all.values().stream().sorted(Comparator.comparing(paths::get, Arrays::compare)).toList();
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
          key.defaultsInForce()
              .forEach(
                  setting ->
                      table.add(key.key(), setting.defaultText(), "default of " + setting.field()));
          if (isOnlyADefault(key)) {
            return;
          }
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

  private static boolean isOnlyADefault(KeyReport key) {
    return key.state() == KeyReport.State.NOT_SET || key.state() == KeyReport.State.SECTION;
  }

  /** Returns null for an empty list, and for a default that is no text. */
  private static @Nullable String textOf(KeyReport key) {
    return isOnlyADefault(key)
        ? key.defaultsInForce().stream()
            .map(SettingReport::defaultValue)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null)
        : key.value();
  }

  private static String nested(Stream<KeyReport> keys) {
    JsonNodeFactory json = JsonNodeFactory.instance;
    NestedJson tree = new NestedJson();
    keys.filter(key -> textOf(key) != null || !isOnlyADefault(key))
        .forEach(
            key ->
                tree.put(
                    key.names(),
                    textOf(key) == null ? json.arrayNode() : json.textNode(textOf(key))));
    return JsonText.of(tree.toObject());
  }

  private static String flat(Stream<KeyReport> keys) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    keys.filter(key -> textOf(key) != null).forEach(key -> object.put(key.key(), textOf(key)));
    return JsonText.of(object);
  }
}
