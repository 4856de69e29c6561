package dev.lamina.runtime.internal.observe;

import dev.lamina.Subscription;
import dev.lamina.runtime.internal.bindings.Bindings;
import dev.lamina.runtime.internal.bindings.BoundReaders;
import dev.lamina.runtime.internal.catalogue.SettingsByKey;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.readers.CodeReads;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tree as operators see it: Lamina's own, and the app's. It is built when someone asks. */
public final class OperatorView {
  private record Built(Snapshot own, List<Long> versions, Snapshot view) {}

  private final Supplier<Snapshot> current;
  private final BoundReaders bindings;
  private final CodeReads codeReads;
  private final List<String> unmaskedSources;
  private final KeyReaders listeners;
  private final ObservedSources observed = new ObservedSources();
  private final Set<String> blindSpots = new CopyOnWriteArraySet<>();
  private final List<Runnable> observers = new CopyOnWriteArrayList<>();
  private final List<SourceStatus> notUnderstood = new CopyOnWriteArrayList<>();
  private volatile @Nullable Built built;

  public OperatorView(
      Supplier<Snapshot> current,
      Bindings bindings,
      CodeReads codeReads,
      KeyReaders listeners,
      Options options) {
    this.unmaskedSources = options.all(Option.UNMASK_SOURCE);
    this.listeners = listeners;
    this.current = current;
    this.bindings = new BoundReaders(bindings);
    this.codeReads = codeReads;
  }

  /** Shows a source for as long as its owner keeps it, since it may belong to a web app. */
  public void observe(ObservedSource source) {
    observed.add(source);
    built = null;
  }

  /** Runs a task whenever {@link #outline} may have other keys, on the thread that finds that. */
  public Subscription onAppChange(Runnable observer) {
    observers.add(observer);
    return () -> observers.remove(observer);
  }

  /** Tells what follows the view that the app has started or ended a part of itself. */
  public void appChanged() {
    built = null;
    observers.forEach(Runnable::run);
  }

  /** Notes reads that Lamina can't see, of which every {@code unread} then tells. */
  public void addBlindSpot(String words) {
    blindSpots.add(words);
  }

  /** Lists a framework as not understood, where no observed source is there to say so. */
  public void addNotUnderstood(String framework, String why) {
    notUnderstood.add(SourceStatus.notUnderstood("app: " + framework, why));
    addBlindSpot(framework + " is not understood");
  }

  public List<String> blindSpots() {
    List<String> all = new ArrayList<>(blindSpots);
    all.addAll(observed.blindSpots());
    if (codeReads.isFull()) {
      all.add("reads by code are recorded for the first 10,000 keys only");
    }
    return all;
  }

  /** Returns the tree with the observed sources in it. It must never be bound from. */
  public Snapshot snapshot() {
    return built().view;
  }

  private Built built() {
    Snapshot own = current.get();
    List<Long> versions = observed.versions();
    Built known = built;
    if (known == null || known.own != own || !known.versions.equals(versions)) {
      known = new Built(own, versions, build(own, true));
      built = known;
      observers.forEach(Runnable::run);
    }
    return known;
  }

  /**
   * Returns a tree for work that goes on while nobody looks. It has the keys, as far as they are
   * known without asking the app's own sources. Its values must never be shown, since only those
   * sources can tell which are secret.
   */
  public Snapshot outline() {
    Snapshot own = current.get();
    Built known = built;
    return known != null && known.own == own ? known.view : build(own, false);
  }

  private Snapshot build(Snapshot own, boolean isForALook) {
    AppLayers layers = new AppLayers(own, key -> isReadByLamina(own.node(key)));
    observed.addTo(layers, new Look(own, isForALook, unmaskedSources));
    return layers.toSnapshot();
  }

  private boolean isReadByLamina(Node node) {
    List<Verdict> verdicts = new ArrayList<>();
    bindings.addVerdicts(node, verdicts);
    codeReads.addVerdicts(node, verdicts);
    return !verdicts.isEmpty();
  }

  /** Returns what the app's fields say of their keys. Ask it for all the keys of one answer. */
  public SettingsByKey settings() {
    return bindings.settingsIn(current.get());
  }

  /** Returns the verdicts as of now. Ask it for all the keys of one answer. */
  public KeyVerdicts verdicts() {
    Built now = built();
    return new KeyVerdicts(
        now.own,
        now.view,
        List.of(bindings, codeReads, listeners),
        observed.readers(),
        blindSpots());
  }

  /**
   * Returns the verdicts that the readers would have if a candidate were in effect. What a listener
   * would make of it can't be known.
   */
  public KeyVerdicts verdictsIf(Snapshot candidate) {
    return new KeyVerdicts(
        candidate,
        build(candidate, true),
        List.of(bindings, codeReads),
        observed.readers(),
        blindSpots());
  }

  public List<SourceStatus> observedStatuses() {
    return Stream.of(notUnderstood, rows().rows.values(), observed.remarks())
        .flatMap(Collection::stream)
        .toList();
  }

  /**
   * Returns a warning for each file of the app's that no longer parses. It reads them all again.
   */
  public List<Fault> warnings() {
    return rows().warnings;
  }

  private SourceRows rows() {
    Built now = built();
    return observed.rows(new Look(now.own, true, unmaskedSources), now.view);
  }

  /** Says where Lamina has looked for the app's own configuration. */
  public List<String> placesSearched() {
    return observed.descriptions();
  }

  public List<String> placesWithUnknownReads() {
    Built unused = built();
    return observed.placesWithUnknownReads();
  }
}
