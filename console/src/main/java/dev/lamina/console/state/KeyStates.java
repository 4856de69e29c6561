package dev.lamina.console.state;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.Fault;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Joins what four of the agent's tables say of each key. */
final class KeyStates {
  /** The countdown is shown elsewhere, and would be stale here. */
  private static final Pattern EXPIRY = Pattern.compile("^(override by .*), expire(d|s in \\w+)$");

  private KeyStates() {}

  /** Says whether a row of {@code Entries} only stands in for keys that are left out. */
  static boolean isNotice(Row entry) {
    return entry.text("key").equals("(more)") && entry.text("source").isEmpty();
  }

  static List<KeyState> join(
      List<Row> entries, List<Row> readers, List<Row> sources, Map<Key, ActiveOverride> overrides) {
    Map<String, List<KeyState.Reader>> readersByKey = new HashMap<>();
    for (Row row : readers) {
      readersByKey
          .computeIfAbsent(row.text("key"), any -> new ArrayList<>())
          .add(new KeyState.Reader(row.text("verdict"), row.text("reader"), row.text("note")));
    }
    Map<Key, List<String>> changedIn = new LinkedHashMap<>();
    for (Row source : sources) {
      for (String key : source.texts("changedKeys")) {
        changedIn.computeIfAbsent(Key.of(key), any -> new ArrayList<>()).add(source.text("name"));
      }
    }

    Map<Key, ActiveOverride> unlisted = new LinkedHashMap<>(overrides);
    List<KeyState> keys = new ArrayList<>();
    for (Row entry : entries) {
      if (!isNotice(entry)) {
        String name = entry.text("key");
        Key key = Key.of(name);
        List<String> files = changedIn.remove(key);
        keys.add(
            new KeyState(
                name,
                layersOf(entry),
                readersByKey.getOrDefault(name, List.of()),
                unlisted.remove(key),
                files == null ? List.of() : files));
      }
    }
    // An override that removes a key or starts a list has no entry, and must still be undone.
    for (ActiveOverride override : unlisted.values()) {
      var layer = new KeyState.Layer(override.value(), "override by " + override.who());
      keys.add(new KeyState(override.key(), List.of(layer), List.of(), override, List.of()));
    }
    // Nor has a key that was added to a file after the app read it.
    changedIn.forEach(
        (key, files) -> {
          var layer = new KeyState.Layer("", "only on disk, in " + String.join(", ", files));
          keys.add(new KeyState(key.toString(), List.of(layer), List.of(), null, files));
        });
    return keys;
  }

  private static List<KeyState.Layer> layersOf(Row entry) {
    String source = EXPIRY.matcher(entry.text("source")).replaceFirst("$1");
    List<KeyState.Layer> layers = new ArrayList<>();
    layers.add(
        new KeyState.Layer(
            entry.text("value"), Fault.place(source, Integer.parseInt(entry.text("line")))));
    if (entry.has("shadowedValues")) {
      List<String> values = entry.texts("shadowedValues");
      List<String> origins = entry.texts("shadowedOrigins");
      for (int i = 0; i < values.size(); i++) {
        layers.add(new KeyState.Layer(values.get(i), origins.get(i)));
      }
    } else if (!entry.text("shadowed").isEmpty()) {
      layers.addAll(split(entry.text("shadowed")));
    }
    return layers;
  }

  /**
   * Reads {@code 100 from a.json:4; 10 from b.json:5}, which is all that the first release gives.
   * If a value has those separators in it too, the text stays whole, so that no layer is made up.
   */
  static List<KeyState.Layer> split(String shadowed) {
    List<KeyState.Layer> layers = new ArrayList<>();
    for (String part : shadowed.split("; ", -1)) {
      String[] halves = part.split(" from ", -1);
      if (halves.length != 2) {
        return List.of(new KeyState.Layer(shadowed, "lower layers"));
      }
      layers.add(new KeyState.Layer(halves[0], halves[1]));
    }
    return layers;
  }
}
