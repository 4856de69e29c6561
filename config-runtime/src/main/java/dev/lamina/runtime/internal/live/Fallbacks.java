package dev.lamina.runtime.internal.live;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Key;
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

  private final Engine engine;

  /** Earlier versions of the sources, oldest first. */
  private final List<List<Layer>> past = new ArrayList<>();

  Fallbacks(Engine engine) {
    this.engine = engine;
  }

  /** Keeps the version that is being replaced. The first and the latest are the last to go. */
  synchronized void remember(List<Layer> replaced, List<Layer> next) {
    if (replaced.equals(next)) {
      return;
    }
    past.add(replaced);
    while (past.size() > VERSIONS || (past.size() > 1 && keysBeside(next) > KEYS)) {
      past.remove(past.size() > 2 ? 1 : 0);
    }
  }

  private long keysBeside(List<Layer> current) {
    return past.stream()
        .flatMap(List::stream)
        .distinct()
        .filter(layer -> !current.contains(layer))
        .mapToLong(Layer::size)
        .sum();
  }

  /** Returns what to try when a snapshot gave these faults, best first. */
  List<Snapshot> of(Snapshot snapshot, List<Fault> faults) {
    List<Layer> sources = new ArrayList<>();
    List<Layer> otherOverrides = new ArrayList<>();
    for (Layer layer : snapshot.layers()) {
      if (layer.kind() == Layer.Kind.OVERRIDES) {
        otherOverrides.add(withoutKeysOf(faults, layer));
      } else if (layer.kind() != Layer.Kind.PROCESS) {
        sources.add(layer);
      }
    }
    List<List<Layer>> versions = versions();
    if (!otherOverrides.isEmpty()) {
      versions.add(0, sources);
    }
    List<Snapshot> snapshots = new ArrayList<>();
    for (List<Layer> version : versions) {
      snapshots.add(engine.merge(version, otherOverrides));
      if (!otherOverrides.isEmpty()) {
        snapshots.add(engine.merge(version, List.of()));
      }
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
