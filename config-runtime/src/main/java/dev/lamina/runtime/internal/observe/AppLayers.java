package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.observe.AppConfig.Kind;
import dev.lamina.runtime.internal.observe.AppConfig.Source;
import dev.lamina.runtime.internal.observe.AppConfig.Value;
import dev.lamina.runtime.internal.observe.AppConfig.Written;
import dev.lamina.runtime.internal.placeholders.AppText;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.OtherContexts;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lays the app's configurations and Lamina's layers over each other. The first configuration that
 * has a key gives its winner and what that shadows; a later one is shown only where it has
 * something else.
 */
final class AppLayers {
  private final Snapshot own;
  private final Predicate<Key> isReadByLamina;
  private final Map<Key, LayerEntry> winners = new LinkedHashMap<>();
  private final Map<Key, AppText> texts = new HashMap<>();
  private final OtherContexts otherContexts = new OtherContexts();

  /** Lowest first. */
  private List<Layer> layers;

  AppLayers(Snapshot own, Predicate<Key> isReadByLamina) {
    this.own = own;
    this.isReadByLamina = isReadByLamina;
    this.layers = own.layers();
  }

  /**
   * Adds a configuration below the earlier ones.
   *
   * @param prefix what each of its origins starts with
   */
  void add(String prefix, List<Source> sources, Map<Key, Value> values) {
    if (values.isEmpty()) {
      List<Layer> parsed = new ArrayList<>();
      sources.forEach(source -> parsed.addAll(0, source.layers));
      addLowest(parsed);
    } else if (texts.isEmpty()) {
      addAsMain(prefix, sources, values);
    } else {
      addAsOther(prefix, sources, values);
    }
  }

  /**
   * A variable or property that merely has the name of one of the added keys is left out, unless
   * Lamina gives it to a reader: the app has its own value.
   */
  private void addLowest(List<Layer> added) {
    Snapshot app =
        new Snapshot(
            added.stream().filter(one -> one.kind() != Layer.Kind.DEFAULTS).toList(), own.rules());
    List<Layer> all = new ArrayList<>(added);
    for (Layer layer : layers) {
      boolean isOwnProcess = layer.kind() == Layer.Kind.PROCESS && own.layers().contains(layer);
      all.add(
          isOwnProcess && !app.layers().isEmpty()
              ? without(layer, key -> app.node(key).kind() != null && !isReadByLamina.test(key))
              : layer);
    }
    layers = all;
  }

  private static Layer without(Layer layer, Predicate<Key> isLeftOut) {
    Layer rest = layer;
    for (LayerEntry entry : layer.entries()) {
      if (isLeftOut.test(entry.key())) {
        rest = rest.without(entry.key());
      }
    }
    return rest;
  }

  /**
   * Arranges all layers in the framework's order. Those of Lamina's that it lacks go around them.
   */
  private void addAsMain(String prefix, List<Source> sources, Map<Key, Value> values) {
    boolean hasFiles = has(sources, Kind.LAMINAS_FILES);
    boolean hasOverrides = has(sources, Kind.LAMINAS_OVERRIDES);
    List<Layer> all = new ArrayList<>();
    List<Layer> files = new ArrayList<>();
    List<Layer> overrides = new ArrayList<>();
    for (Layer layer : layers) {
      if (sources.stream().anyMatch(source -> source.withholds.test(layer))) {
        all.add(withoutKeysOf(values, layer));
      } else if (layer.kind() == Layer.Kind.PROCESS) {
        files.add(
            without(
                layer,
                key ->
                    isShownByApp(values.get(key)) && (hasOverrides || !isReadByLamina.test(key))));
      } else {
        (layer.kind() == Layer.Kind.OVERRIDES ? overrides : files).add(layer);
      }
    }
    all.addAll(hasFiles ? List.of() : files);
    Map<Source, List<Layer>> written = layersOf(prefix, values.values());
    for (int i = sources.size() - 1; i >= 0; i--) {
      Source source = sources.get(i);
      switch (source.kind) {
        case LAMINAS_FILES -> all.addAll(files);
        case LAMINAS_OVERRIDES -> all.addAll(overrides);
        default -> all.addAll(written.getOrDefault(source, List.of()));
      }
    }
    all.addAll(hasOverrides ? List.of() : overrides);
    layers = all;
    values.values().forEach(value -> setWinner(prefix, value));
  }

  private static boolean has(List<Source> sources, Kind kind) {
    return sources.stream().anyMatch(source -> source.kind == kind);
  }

  /** Of a file that both load, only what the framework's reading lacks is shown as Lamina's. */
  private static Layer withoutKeysOf(Map<Key, Value> values, Layer shared) {
    LayerBuilder rest = new LayerBuilder(shared.name(), shared.kind());
    for (LayerEntry entry : shared.entries()) {
      boolean isInAppsList =
          Stream.of(entry.key().steps())
              .anyMatch(step -> Names.index(step.name()) >= 0 && values.containsKey(step.parent()));
      if (entry.value() != null && !values.containsKey(entry.key()) && !isInAppsList) {
        entry.writeTo(rest.root());
      }
    }
    return rest.layers().get(0);
  }

  /**
   * Lamina's own layers of the process have a say only through Lamina's source in the framework.
   */
  private static boolean isShownByApp(@Nullable Value value) {
    return value != null
        && value.winner().value() != null
        && value.written().stream()
            .map(one -> one.source().kind)
            .filter(kind -> kind != Kind.LAMINAS_OVERRIDES)
            .findFirst()
            .filter(
                kind ->
                    kind != Kind.LAMINAS_FILES && (kind == Kind.PROCESS || !value.yieldsToLamina()))
            .isPresent();
  }

  /** A source that has a key more than once, as for several profiles, gets a layer for each. */
  private static Map<Source, List<Layer>> layersOf(String prefix, Collection<Value> values) {
    Map<Source, List<LayerBuilder>> builders = new HashMap<>();
    for (Value value : values) {
      Map<Source, Integer> counts = new HashMap<>();
      for (Written written : value.written()) {
        Source source = written.source();
        List<LayerBuilder> ofSource = builders.computeIfAbsent(source, any -> new ArrayList<>());
        if (counts.merge(source, 1, Integer::sum) > ofSource.size()) {
          ofSource.add(0, new LayerBuilder(prefix + source.name, layerKindOf(source.kind)));
        }
        LayerBuilder layer = ofSource.get(ofSource.size() - counts.getOrDefault(source, 1));
        shown(prefix, written).writeTo(value.isListed() ? layer.root() : layer.quietRoot());
      }
    }
    Map<Source, List<Layer>> layers = new HashMap<>();
    builders.forEach(
        (source, all) -> layers.put(source, all.stream().map(one -> one.layers().get(0)).toList()));
    return layers;
  }

  private static Layer.Kind layerKindOf(Kind kind) {
    return kind == Kind.PROCESS
        ? Layer.Kind.PROCESS
        : kind == Kind.DEFAULTS ? Layer.Kind.DEFAULTS : Layer.Kind.OBSERVED;
  }

  private static LayerEntry shown(String prefix, Written written) {
    LayerEntry entry = written.entry();
    return written.source().kind.isLaminas()
        ? entry
        : new LayerEntry(
            entry.key(),
            entry.value(),
            entry.isList(),
            entry.isSecret(),
            prefix + entry.source(),
            entry.line());
  }

  /**
   * The tree then shows the app's value, also where Lamina's rules for merging would give another.
   */
  private void setWinner(String prefix, Value value) {
    if (!value.yieldsToLamina() && value.winner().value() != null) {
      winners.put(value.key(), shown(prefix, value.written().get(0)));
      texts.put(value.key(), value.text());
    }
  }

  private void addAsOther(String prefix, List<Source> sources, Map<Key, Value> values) {
    LayerBuilder differing = new LayerBuilder(prefix, Layer.Kind.OTHER_CONTEXT);
    List<Value> further = new ArrayList<>();
    List<LayerEntry> written = new ArrayList<>();
    Map<Key, AppText> ownTexts = new HashMap<>();
    values.forEach(
        (key, value) -> {
          value.written().forEach(one -> written.add(shown(prefix, one)));
          ownTexts.put(key, value.text());
          AppText main = texts.get(key);
          LayerEntry winner = value.winner();
          Kind kind = value.written().get(0).source().kind;
          if (main == null && !kind.isLaminas()) {
            further.add(value);
          } else if (main != null
              && winner.value() != null
              && value.isListed()
              && kind != Kind.DEFAULTS
              && !main.text().equals(value.text().text())) {
            new LayerEntry(
                    key,
                    value.text().text(),
                    false,
                    winner.isSecret(),
                    prefix + winner.source(),
                    winner.line())
                .writeTo(differing.root());
          }
        });
    otherContexts.add(written, ownTexts);
    Map<Source, List<Layer>> bySource = layersOf(prefix, further);
    List<Layer> added = new ArrayList<>();
    sources.stream()
        .filter(source -> !source.kind.isLaminas())
        .forEach(source -> added.addAll(0, bySource.getOrDefault(source, List.of())));
    addLowest(added);
    layers.addAll(0, differing.layers());
    further.forEach(value -> setWinner(prefix, value));
  }

  Snapshot toSnapshot() {
    if (winners.isEmpty() && layers.equals(own.layers())) {
      return own;
    }
    Snapshot merged = own.shownAs(layers, Map.of(), otherContexts);
    LayerBuilder lifted = new LayerBuilder("app", Layer.Kind.OBSERVED);
    List<Layer> all = new ArrayList<>(layers);
    Map<Key, AppText> differing = new HashMap<>();
    winners.forEach(
        (key, winner) -> {
          Node node = merged.node(key);
          AppText text = Objects.requireNonNull(texts.get(key));
          boolean isInPlace =
              node.value() != null
                  && node.source().equals(winner.source())
                  && node.line() == winner.line()
                  && (!winner.isSecret() || Masking.isDeclared(node));
          if (!isInPlace) {
            winner.writeTo(lifted.root());
            all.replaceAll(layer -> isOnlyEntry(winner, layer) ? layer.without(key) : layer);
          }
          if (!isInPlace || !text.builtFrom().isEmpty() || !text.text().equals(node.value())) {
            differing.put(key, text);
          }
        });
    all.addAll(lifted.layers());
    return own.shownAs(all, differing, otherContexts);
  }

  private static boolean isOnlyEntry(LayerEntry entry, Layer layer) {
    return layer.entries(entry.key()).equals(List.of(entry));
  }
}
