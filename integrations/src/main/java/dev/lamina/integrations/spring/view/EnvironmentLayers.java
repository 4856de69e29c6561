package dev.lamina.integrations.spring.view;

import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.integrations.spring.sources.LiveProperties;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.ObservedTree;
import dev.lamina.runtime.internal.placeholders.AppText;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Puts what a context has into the operators' tree. */
public final class EnvironmentLayers {
  /** Its value is JSON that may hold any secret. Its keys are shown one by one. */
  private static final Key APPLICATION_JSON = Key.of("spring.application.json");

  private final EnvironmentKeys values;
  private final ObservedTree tree;
  private final String prefix;

  public EnvironmentLayers(EnvironmentKeys values, ObservedTree tree, boolean namesContext) {
    this.values = values;
    this.tree = tree;
    this.prefix = namesContext ? "app: [" + values.contextName + "] " : "app: ";
  }

  /** Arranges all layers in Spring's order. Those of Lamina's that Spring lacks go around them. */
  public void addAsMainContext() {
    LiveProperties files = null;
    boolean hasOverrides = false;
    for (AppSource source : values.sources) {
      files = source.kind == AppSource.Kind.LAMINA_FILES ? LiveProperties.of(source.source) : files;
      hasOverrides |= source.kind == AppSource.Kind.LAMINA_OVERRIDES;
    }
    List<Layer> layers = new ArrayList<>();
    List<Layer> ownFiles = new ArrayList<>();
    List<Layer> overrides = new ArrayList<>();
    for (Layer layer : tree.layers()) {
      if (files != null && files.withholds(layer)) {
        layers.add(withoutSpringsKeys(layer));
      } else if (layer.kind() == Layer.Kind.PROCESS) {
        ownFiles.add(ObservedTree.without(layer, this::isShownBySpring));
      } else {
        (layer.kind() == Layer.Kind.OVERRIDES ? overrides : ownFiles).add(layer);
      }
    }
    layers.addAll(files == null ? ownFiles : List.of());
    for (int i = values.sources.size() - 1; i >= 0; i--) {
      AppSource source = values.sources.get(i);
      switch (source.kind) {
        case LAMINA_FILES -> layers.addAll(ownFiles);
        case LAMINA_OVERRIDES -> layers.addAll(overrides);
        default -> layers.add(layerOf(source));
      }
    }
    layers.addAll(hasOverrides ? List.of() : overrides);
    tree.setLayers(layers);
    addWinners(hasOverrides);
  }

  /** Of a file that both load, only what Spring's reading lacks is shown as Lamina's. */
  private Layer withoutSpringsKeys(Layer shared) {
    LayerBuilder rest = new LayerBuilder(shared.name(), shared.kind());
    for (LayerEntry entry : shared.entries()) {
      Key list = SpringNames.listAround(entry.key());
      if (entry.value() != null
          && !values.byKey.containsKey(entry.key())
          && (list == null || !values.listSources.containsKey(list))) {
        entry.writeTo(rest.root());
      }
    }
    return rest.layers().get(0);
  }

  /** Lamina's own layers of the process have a say only through Lamina's property source. */
  private boolean isShownBySpring(Key key) {
    EnvironmentKeys.Value value = values.byKey.get(key);
    return value != null
        && !value.bySource().keySet().stream()
            .filter(source -> source.kind != AppSource.Kind.LAMINA_OVERRIDES)
            .findFirst()
            .map(AppSource::isLaminas)
            .orElse(true)
        && (!SpringNames.isKeptFromSpring(key) || value.winningSource().isOfProcess());
  }

  private Layer layerOf(AppSource source) {
    Layer.Kind kind = source.isOfProcess() ? Layer.Kind.PROCESS : Layer.Kind.OBSERVED;
    LayerBuilder layer = new LayerBuilder(prefix + source.name, kind);
    values.listSources.forEach(
        (list, owner) -> {
          if (owner == source && !values.byKey.containsKey(list)) {
            new LayerEntry(list, null, true, false, prefix + source.name, 0)
                .writeTo(layer.quietRoot());
          }
        });
    values.byKey.forEach(
        (key, value) -> {
          LayerEntry entry = value.bySource().get(source);
          if (entry != null) {
            shown(source, entry).writeTo(value.isListed() ? layer.root() : layer.quietRoot());
          }
        });
    return layer.layers().get(0);
  }

  private LayerEntry shown(AppSource source, LayerEntry entry) {
    return source.isLaminas()
        ? entry
        : new LayerEntry(
            entry.key(),
            entry.value(),
            false,
            entry.isSecret() || entry.key().equals(APPLICATION_JSON),
            prefix + entry.source(),
            entry.line());
  }

  private void addWinners(boolean hasOverrides) {
    values.byKey.forEach(
        (key, value) -> {
          Node own = tree.own().node(key);
          boolean isLaminasAlone =
              SpringNames.isKeptFromSpring(key)
                  ? own.value() != null
                  : own.kind() == Layer.Kind.OVERRIDES && !hasOverrides;
          boolean isEmptyList = value.winningSource().isLaminas() && own.isList();
          if (!isLaminasAlone && !isEmptyList) {
            tree.setWinner(shown(value.winningSource(), value.winner()), value.text());
          }
        });
  }

  /** Adds the values that the main context lacks, or has otherwise. */
  public void addAsOtherContext() {
    LayerBuilder layer = new LayerBuilder(prefix, Layer.Kind.OTHER_CONTEXT);
    List<LayerEntry> written = new ArrayList<>();
    Map<Key, AppText> texts = new HashMap<>();
    values.byKey.forEach(
        (key, value) -> {
          value.bySource().forEach((source, entry) -> written.add(shown(source, entry)));
          texts.put(key, value.text());
          String text = value.text().text();
          String main = tree.winningText(key);
          if (value.isListed()
              && !text.equals(main)
              && (main != null || !value.winningSource().isLaminas())) {
            LayerEntry winner = shown(value.winningSource(), value.winner());
            String origin = prefix + value.winner().source();
            new LayerEntry(key, text, false, winner.isSecret(), origin, winner.line())
                .writeTo(layer.root());
          }
        });
    tree.otherContexts().add(written, texts);
    tree.setLayers(Stream.concat(layer.layers().stream(), tree.layers().stream()).toList());
  }
}
