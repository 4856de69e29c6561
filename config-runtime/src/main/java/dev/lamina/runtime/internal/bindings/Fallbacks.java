package dev.lamina.runtime.internal.bindings;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.List;

/**
 * Other versions of the tree, for a class that loads after a change which it would have refused.
 */
final class Fallbacks {
  private static final int VERSIONS = 32;
  private static final int KEYS = 100_000;

  /** Earlier versions of the sources, oldest first. */
  private final List<List<Layer>> past = new ArrayList<>();

  /** Keeps the version that is being replaced. The first and the latest are the last to go. */
  synchronized void remember(Snapshot before, Snapshot after) {
    List<Layer> replaced = sourcesOf(before);
    List<Layer> next = sourcesOf(after);
    if (replaced.equals(next)) {
      return;
    }
    past.add(replaced);
    while (past.size() > VERSIONS || (past.size() > 1 && keysBeside(next) > KEYS)) {
      past.remove(past.size() > 2 ? 1 : 0);
    }
  }

  private static List<Layer> sourcesOf(Snapshot snapshot) {
    return snapshot.layersOf(Layer.Kind.FILE, Layer.Kind.STORE);
  }

  private long keysBeside(List<Layer> current) {
    return past.stream()
        .flatMap(List::stream)
        .distinct()
        .filter(layer -> !current.contains(layer))
        .mapToLong(Layer::size)
        .sum();
  }

  /**
   * Returns what to try when a snapshot gave these faults, best first. A bad override must never
   * stop a class, so the overrides of the faulty keys go first. Then come the earlier versions of
   * the sources, newest first, each with the other overrides and then with none.
   */
  List<Snapshot> of(Snapshot snapshot, List<Fault> faults) {
    List<Layer> otherOverrides = new ArrayList<>();
    for (Layer layer : snapshot.layersOf(Layer.Kind.OVERRIDES)) {
      otherOverrides.add(withoutKeysOf(faults, layer));
    }
    List<List<Layer>> versions = versions();
    if (!otherOverrides.isEmpty()) {
      versions.add(0, sourcesOf(snapshot));
    }
    List<Snapshot> snapshots = new ArrayList<>();
    for (List<Layer> version : versions) {
      List<Layer> layers = new ArrayList<>(version);
      layers.addAll(snapshot.layersOf(Layer.Kind.PROCESS));
      Snapshot plain = new Snapshot(layers, snapshot.rules());
      if (!otherOverrides.isEmpty()) {
        snapshots.add(plain.withOverrides(otherOverrides));
      }
      snapshots.add(plain);
    }
    return snapshots;
  }

  private synchronized List<List<Layer>> versions() {
    List<List<Layer>> newestFirst = new ArrayList<>();
    past.forEach(version -> newestFirst.add(0, version));
    return newestFirst;
  }

  private static Layer withoutKeysOf(List<Fault> faults, Layer overrides) {
    for (Fault fault : faults) {
      overrides = fault.isWarning() ? overrides : overrides.without(Key.of(fault.key()));
    }
    return overrides;
  }
}
