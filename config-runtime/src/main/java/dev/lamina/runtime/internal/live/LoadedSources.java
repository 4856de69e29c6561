package dev.lamina.runtime.internal.live;

import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.source.SourceSet;
import dev.lamina.runtime.internal.source.Sources;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All sources of an engine in layer order, and the choice of which new versions to accept. */
final class LoadedSources implements Sources.Settings {
  private record LocalView(List<Layer> layers, Snapshot snapshot) {}

  private final Engine engine;
  final List<SourceGroup> all = new ArrayList<>();
  private volatile boolean started;
  private volatile @Nullable LocalView localView;

  LoadedSources(Engine engine) {
    this.engine = engine;
  }

  /** Reads every source for the first time. The stores are read side by side. */
  void readAll() {
    Setup setup = engine.setup;
    Sources sources =
        new Sources(setup.options, engine.environment(), setup.resources, setup.appLoader, this);
    for (SourceSet set : sets(setup, sources)) {
      all.add(new SourceGroup(set, engine));
    }
    for (int pass = 0; pass < 3; pass++) {
      for (SourceGroup feed : all) {
        if (feed.set.pass() == pass) {
          feed.refresh();
        }
      }
    }
    for (SourceVersions slot : slots()) {
      if (slot.source.remote()) {
        slot.remote = new RemoteReader(slot, engine, sources.context());
        slot.remote.start();
      }
    }
    for (SourceVersions slot : slots()) {
      if (slot.remote != null) {
        slot.remote.awaitFirst();
      }
    }
  }

  private static List<SourceSet> sets(Setup setup, Sources sources) {
    List<SourceSet> sets = new ArrayList<>(setup.hasDefaultFiles ? sources.defaults() : List.of());
    for (String location : setup.options.all(Option.SOURCE)) {
      sets.add(sources.named(location));
    }
    for (Function<Sources, SourceSet> further : setup.furtherSources) {
      sets.add(further.apply(sources));
    }
    sets.addAll(setup.hasDefaultFiles ? sources.userSecrets(setup.process) : List.of());
    return sets;
  }

  List<SourceVersions> slots() {
    List<SourceVersions> slots = new ArrayList<>();
    for (SourceGroup feed : all) {
      slots.addAll(feed.slots);
    }
    return slots;
  }

  @Override
  public @Nullable String local(String key) {
    List<Layer> layers = new ArrayList<>();
    for (SourceVersions slot : slots()) {
      List<Layer> offer = started ? null : slot.offer;
      layers.addAll(slot.source.remote() ? List.of() : offer == null ? slot.accepted : offer);
    }
    List<Layer> overriding = engine.overrideLayers;
    List<Layer> both = new ArrayList<>(layers);
    both.addAll(overriding);
    LocalView view = localView;
    if (view == null || !view.layers.equals(both)) {
      view = new LocalView(both, engine.merge(layers, overriding));
      localView = view;
    }
    return view.snapshot.node(Key.of(key)).value();
  }

  List<SourceVersions> withOffers() {
    List<SourceVersions> offering = new ArrayList<>();
    for (SourceVersions slot : slots()) {
      if (slot.offer != null) {
        offering.add(slot);
      }
    }
    return offering;
  }

  /** Returns the sources' layers as they would be if these slots' offers were accepted. */
  List<Layer> layersWith(List<SourceVersions> taken) {
    List<Layer> layers = new ArrayList<>();
    for (SourceVersions slot : slots()) {
      List<Layer> offer = slot.offer;
      layers.addAll(offer != null && taken.contains(slot) ? offer : slot.accepted);
    }
    return layers;
  }

  List<Layer> acceptedLayers() {
    return layersWith(List.of());
  }

  List<Layer> layersWithAllOffers() {
    return layersWith(withOffers());
  }

  void acceptAllOffers() {
    for (SourceVersions slot : slots()) {
      slot.accept();
      if (slot.lastSuccess > 0 && engine.options().isOn(Option.VERBOSE)) {
        SourceStatus status = slot.status();
        engine.log().detail(status.name() + ": " + status.state() + ", " + status.keys() + " keys");
      }
    }
    started = true;
  }

  List<Fault> faultsThatStopAStart() {
    List<Fault> faults = new ArrayList<>();
    for (SourceVersions slot : slots()) {
      if (!slot.canStartWhileDown()) {
        faults.addAll(slot.problems());
      }
    }
    return faults;
  }

  /**
   * Publishes as many offers as fit, and returns whether it published any. All together come first,
   * since two files may be valid only as a pair; a bad one must not hold up the others.
   */
  boolean reconcile() {
    List<SourceVersions> offering = withOffers();
    if (offering.isEmpty()) {
      return false;
    }
    if (tryToPublish(offering)) {
      return true;
    }
    for (int i = 0; offering.size() > 2 && i < offering.size(); i++) {
      List<SourceVersions> others = new ArrayList<>(offering);
      others.remove(i);
      if (tryToPublish(others)) {
        return true;
      }
    }
    for (int i = 0; offering.size() > 1 && i < offering.size(); i++) {
      if (tryToPublish(List.of(offering.get(i)))) {
        return true;
      }
    }
    return false;
  }

  private boolean tryToPublish(List<SourceVersions> taken) {
    PreparedChange transaction = engine.attempt(layersWith(taken), engine.overrideLayers);
    if (transaction.errors().isEmpty()) {
      publish(transaction, taken, Cause.RELOAD);
      return true;
    }
    if (taken.size() == 1) {
      taken.get(0).refusal = transaction.errors();
      taken.get(0).lastError = transaction.errors().get(0).toString();
    }
    return false;
  }

  void publish(PreparedChange transaction, List<SourceVersions> taken, Cause cause) {
    started = true;
    transaction.publish(cause);
    for (SourceVersions slot : taken) {
      slot.accept();
      engine.log().detail(slot.source.name() + " reloaded, version " + engine.version());
    }
  }

  void refreshAll() {
    for (SourceGroup feed : all) {
      feed.refresh();
    }
    for (SourceVersions slot : slots()) {
      if (slot.remote != null) {
        slot.remote.wake();
      }
    }
  }

  /**
   * Done before {@code main}, since a short-lived app may end before a store's thread gets to it.
   */
  void writeCaches() {
    for (SourceVersions slot : slots()) {
      if (slot.remote != null) {
        slot.remote.writeCache();
      }
    }
  }

  void addProblems(List<Fault> problems) {
    for (SourceVersions slot : slots()) {
      problems.addAll(slot.problems());
    }
  }

  List<SourceStatus> statuses() {
    return slots().stream().map(SourceVersions::status).toList();
  }

  void close() {
    for (SourceVersions slot : slots()) {
      if (slot.remote != null) {
        slot.remote.close();
      }
      try {
        slot.source.close();
      } catch (RuntimeException e) {
        engine.log().warn(slot.source.name() + " did not close: " + e.getClass().getName());
      }
    }
  }
}
