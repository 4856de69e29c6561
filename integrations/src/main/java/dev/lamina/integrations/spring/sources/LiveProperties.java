package dev.lamina.integrations.spring.sources;

import dev.lamina.integrations.spring.context.Jasypt;
import dev.lamina.integrations.spring.context.OwnReading;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.EditedLayers;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.PropertySource;

/** The read-only map behind one of Lamina's property sources. It follows the snapshot. */
public final class LiveProperties extends AbstractMap<String, Object> {
  private record Version(Snapshot snapshot, Predicate<String> isWithheld, FlatProperties flat) {}

  /** The engine holds bindings weakly, so the environment keeps this one alive through this map. */
  final LaminaSources owner;

  private final Engine engine;
  private final boolean ofOverrides;
  private final SpringSyntax syntax;
  private volatile Predicate<String> isWithheld = name -> false;
  private volatile @Nullable Version latest;

  LiveProperties(Engine engine, boolean ofOverrides, SpringSyntax syntax, LaminaSources owner) {
    this.owner = owner;
    this.engine = engine;
    this.ofOverrides = ofOverrides;
    this.syntax = syntax;
  }

  /** Returns the map behind a property source, if that is one of Lamina's. */
  public static @Nullable LiveProperties of(@Nullable PropertySource<?> source) {
    return source != null && Jasypt.unwrap(source).getSource() instanceof LiveProperties live
        ? live
        : null;
  }

  public boolean isOfOverrides() {
    return ofOverrides;
  }

  /** Returns the node that Spring gets for a name. */
  public @Nullable Node find(String name) {
    return current().find(name);
  }

  /** Leaves out the files whose names fit. */
  void withhold(Predicate<String> names) {
    isWithheld = names;
  }

  public boolean withholds(Layer layer) {
    return layer.kind() == Layer.Kind.FILE && withholds(layer.name());
  }

  public boolean withholds(String fileName) {
    return isWithheld.test(fileName);
  }

  FlatProperties current() {
    Snapshot snapshot = engine.snapshot();
    OwnReading reading = OwnReading.current();
    if (reading == null || reading.snapshot == snapshot) {
      return inEffect(snapshot);
    }
    Snapshot other = reading.snapshot;
    return reading.keptFor(
        this,
        FlatProperties.class,
        () -> new FlatProperties(handedOver(other), ofOverrides, spellingFor(other)));
  }

  private FlatProperties inEffect(Snapshot snapshot) {
    Predicate<String> rule = isWithheld;
    Version known = latest;
    if (known == null || known.snapshot != snapshot || known.isWithheld != rule) {
      Snapshot shown = handedOver(snapshot);
      // A start sets several rules, which mostly leave out nothing. An override's spelling may
      // have changed with them.
      FlatProperties flat =
          known != null && !ofOverrides && known.flat.isOf(shown)
              ? known.flat
              : new FlatProperties(shown, ofOverrides, spellingFor(snapshot));
      known = new Version(snapshot, rule, flat);
      latest = known;
    }
    return known.flat;
  }

  /** An override of a map's entry must have the file's spelling, or the map would get both. */
  private UnaryOperator<Key> spellingFor(Snapshot snapshot) {
    return ofOverrides && !snapshot.layersOf(Layer.Kind.OVERRIDES).isEmpty()
        ? syntax.spellingOfFiles()
        : UnaryOperator.identity();
  }

  /** Values and whole lists come from the merged tree, so a file is left out of the merge too. */
  private Snapshot handedOver(Snapshot snapshot) {
    List<Layer> all = snapshot.layersOf(Layer.Kind.FILE, Layer.Kind.STORE);
    List<Layer> sources = new ArrayList<>();
    for (Layer layer : all) {
      if (!withholds(layer)) {
        sources.add(layer);
      }
    }
    Snapshot shown = sources.equals(all) ? snapshot : snapshot.withSources(sources);
    List<Layer> overrides = snapshot.layersOf(Layer.Kind.OVERRIDES);
    List<Layer> harmless = new ArrayList<>();
    for (Layer layer : overrides) {
      harmless.add(withoutCode(layer));
    }
    return harmless.equals(overrides) ? shown : shown.withOverrides(harmless);
  }

  private static Layer withoutCode(Layer overrides) {
    Layer rest = overrides;
    for (LayerEntry entry : overrides.entries()) {
      rest = SpringSyntax.isCode(entry.value()) ? EditedLayers.without(rest, entry.key()) : rest;
    }
    return rest;
  }

  @Override
  public @Nullable Object get(@Nullable Object name) {
    Node node = name instanceof String text ? current().find(text) : null;
    return node == null ? null : syntax.textOf(node);
  }

  @Override
  public boolean containsKey(@Nullable Object name) {
    return name instanceof String text && current().find(text) != null;
  }

  @Override
  public Set<String> keySet() {
    return current().byName().keySet();
  }

  @Override
  public int size() {
    return keySet().size();
  }

  @Override
  public Set<Map.Entry<String, Object>> entrySet() {
    Map<String, Object> texts = new LinkedHashMap<>();
    current()
        .byName()
        .forEach(
            (name, node) -> texts.put(name, Objects.requireNonNullElse(syntax.textOf(node), "")));
    return Collections.unmodifiableMap(texts).entrySet();
  }

  /** Spring prints a source's map when it logs at DEBUG. */
  @Override
  public String toString() {
    return size() + " properties";
  }
}
