package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.placeholders.AppText;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.OtherContexts;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The tree that operators are about to see. Each observed source adds to it in turn. */
public final class ObservedTree {
  private final Snapshot own;
  private final Predicate<Key> isReadByLamina;
  private final Map<Key, LayerEntry> winners = new LinkedHashMap<>();
  private final Map<Key, AppText> texts = new HashMap<>();
  private final OtherContexts otherContexts = new OtherContexts();
  private final Set<Path> files = new HashSet<>();
  private final boolean isForALook;
  private List<Layer> layers;

  ObservedTree(Snapshot own, Predicate<Key> isReadByLamina, boolean isForALook) {
    this.isForALook = isForALook;
    this.own = own;
    this.isReadByLamina = isReadByLamina;
    this.layers = own.layers();
  }

  /**
   * Says whether somebody looks. If not, only the names of the keys are used, and a source that may
   * cost the app anything is not to be asked.
   */
  public boolean isForALook() {
    return isForALook;
  }

  /** Returns Lamina's own tree. */
  public Snapshot own() {
    return own;
  }

  /** Returns the layers so far, lowest first. They begin as Lamina's own. */
  public List<Layer> layers() {
    return layers;
  }

  public void setLayers(List<Layer> arranged) {
    layers = List.copyOf(arranged);
  }

  /**
   * Puts the app's layers below all others. A variable or property that merely has the name of one
   * of their keys is left out, unless Lamina gives it to a reader: the app has its own value.
   */
  public void addLowest(List<Layer> observed) {
    Snapshot added = new Snapshot(observed, own.rules());
    List<Layer> all = new ArrayList<>(observed);
    for (Layer layer : layers) {
      boolean isOwnProcess = layer.kind() == Layer.Kind.PROCESS && own.layers().contains(layer);
      all.add(
          isOwnProcess
              ? without(layer, key -> hasEntry(added.node(key)) && !isReadByLamina.test(key))
              : layer);
    }
    setLayers(all);
  }

  static boolean hasEntry(Node node) {
    return node.kind() != null;
  }

  /** Returns a layer without some of its keys, and what is below those. */
  public static Layer without(Layer layer, Predicate<Key> isLeftOut) {
    Layer rest = layer;
    for (LayerEntry entry : layer.entries()) {
      if (isLeftOut.test(entry.key())) {
        rest = rest.without(entry.key());
      }
    }
    return rest;
  }

  /**
   * Says what the app's framework itself has for a key. The tree then shows that, also where
   * Lamina's rules for merging the layers would give something else.
   *
   * @param winner the value as written, and its origin
   */
  public void setWinner(LayerEntry winner, AppText text) {
    winners.put(winner.key(), winner);
    texts.put(winner.key(), text);
  }

  /** Says whether a source has named winners, beside which any others are another context's. */
  public boolean hasWinners() {
    return !winners.isEmpty();
  }

  /** Returns where each context after the first tells of its placeholders and secrets. */
  public OtherContexts otherContexts() {
    return otherContexts;
  }

  /** Returns the text that a source has named for a key. */
  public @Nullable String winningText(Key key) {
    AppText text = texts.get(key);
    return text == null ? null : text.text();
  }

  /** Notes that a file is shown as the app has loaded it, so that its plain text is not added. */
  public void claim(Path file) {
    files.add(realPathOf(file));
  }

  boolean isClaimed(Path file) {
    return !files.isEmpty() && files.contains(realPathOf(file));
  }

  /** Returns what all names of one file have in common. */
  public static Path realPathOf(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException missing) {
      return file.toAbsolutePath().normalize();
    }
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
