package dev.lamina.integrations.microprofile;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.ObservedTree;
import dev.lamina.runtime.internal.placeholders.AppText;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.spi.Entries;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Turns the values of configs into layers. The first config that has a key gives its winner and
 * what that shadows; a later one is shown only where it has something else.
 */
final class ConfigLayers {
  private record Winner(AppValue value, LayerEntry entry, Set<Key> builtFrom) {}

  private final ObservedTree tree;
  private final Map<Key, Winner> winners = new LinkedHashMap<>();
  private final List<Layer> layers = new ArrayList<>();

  ConfigLayers(ObservedTree tree) {
    this.tree = tree;
  }

  /**
   * Adds a config below the earlier ones.
   *
   * @param prefix what each of its origins starts with
   * @return the names that can't be shown as a key of their own
   */
  Set<String> add(String prefix, Collection<AppValue> values) {
    if (!winners.isEmpty()) {
      addAsOtherContext(values);
    }
    Map<Integer, LayerBuilder> byLevel = new TreeMap<>();
    LayerBuilder differing = new LayerBuilder(prefix, Layer.Kind.OTHER_CONTEXT);
    Map<Key, AppValue> seen = new HashMap<>();
    Set<String> leftOut = new TreeSet<>();
    Map<String, List<AppValue>> byVariable =
        values.stream()
            .filter(value -> !value.winner().variable().isEmpty())
            .collect(Collectors.groupingBy(value -> value.winner().variable()));
    for (AppValue value : values) {
      Key key = Key.of(value.name());
      // To Lamina, max-size and maxSize are one key.
      AppValue twin = seen.putIfAbsent(key, value);
      Winner first = winners.get(key);
      try {
        if (first == null) {
          first = addWinner(prefix, value, byLevel);
        } else if (twin != null && !twin.text().equals(value.text())) {
          leftOut.add(value.name());
        } else if (twin == null && differ(first.value, value)) {
          entryOf(prefix, value, value.text()).writeTo(differing.root());
        }
        for (String name : value.builtFrom()) {
          first.builtFrom.add(Key.of(name));
          // If a password is ${SHOP_WORD}, the same variable must not show as shop.word.
          for (AppValue alias : byVariable.getOrDefault(name, List.of())) {
            first.builtFrom.add(Key.of(alias.name()));
          }
        }
        first.builtFrom.remove(key);
      } catch (LayerBuilder.Stopped tooDeep) {
        leftOut.add(value.name());
      }
    }
    List<Layer> added = new ArrayList<>(differing.layers());
    byLevel.values().forEach(builder -> added.addAll(builder.layers()));
    layers.addAll(0, added);
    return leftOut;
  }

  private void addAsOtherContext(Collection<AppValue> values) {
    List<LayerEntry> written = new ArrayList<>();
    Map<Key, AppText> texts = new HashMap<>();
    for (AppValue value : values) {
      written.add(entryOf("", value, value.winner().text()));
      value.shadowed().forEach(shadowed -> written.add(entryOf("", value, shadowed.text())));
      Set<Key> builtFrom = value.builtFrom().stream().map(Key::of).collect(Collectors.toSet());
      texts.put(Key.of(value.name()), new AppText(value.text(), builtFrom));
    }
    tree.otherContexts().add(written, texts);
  }

  private static boolean differ(AppValue first, AppValue other) {
    return !first.text().equals(other.text()) || (other.isSecret() && !first.isSecret());
  }

  private Winner addWinner(String prefix, AppValue value, Map<Integer, LayerBuilder> byLevel) {
    write(prefix, value.name(), value.winner(), value.isSecret(), byLevel);
    for (WrittenValue shadowed : value.shadowed()) {
      // One of an opaque source is the mask itself. As a secret, it would mask the winner too.
      write(prefix, value.name(), shadowed, shadowed.isSecret(), byLevel);
    }
    LayerEntry entry = entryOf(prefix, value, value.winner().text());
    Winner winner = new Winner(value, entry, new HashSet<>());
    winners.put(entry.key(), winner);
    return winner;
  }

  private static LayerEntry entryOf(String prefix, AppValue value, String text) {
    WrittenValue winner = value.winner();
    return new LayerEntry(
        Key.of(value.name()),
        text,
        false,
        value.isSecret(),
        prefix + winner.origin(),
        winner.line());
  }

  private static void write(
      String prefix,
      String name,
      WrittenValue value,
      boolean isSecret,
      Map<Integer, LayerBuilder> byLevel) {
    LayerBuilder layer =
        byLevel.computeIfAbsent(
            value.level(), any -> new LayerBuilder(prefix, value.kind().layerKind()));
    Entries root = value.kind().isAmbient() ? layer.quietRoot() : layer.root();
    Entries at = root.from(prefix + value.origin()).key(name, value.line());
    (isSecret ? at.secret() : at).value(value.text(), value.line());
  }

  void finish() {
    if (!winners.isEmpty()) {
      tree.addLowest(layers);
    }
    for (Winner winner : winners.values()) {
      tree.setWinner(winner.entry, new AppText(winner.value.text(), winner.builtFrom));
    }
  }

  Set<Key> keys() {
    return Set.copyOf(winners.keySet());
  }
}
