package dev.lamina.runtime.internal.reload;

import dev.lamina.runtime.internal.commit.Committer;
import dev.lamina.runtime.internal.commit.Proposal;
import dev.lamina.runtime.internal.commit.Retries;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.Cause;
import dev.lamina.runtime.internal.source.Environments;
import dev.lamina.runtime.internal.source.SourceSet;
import dev.lamina.runtime.internal.source.Sources;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.text.ProblemSource;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.EarlyInitialization;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** All sources in layer order, and the choice of which of their new versions to propose. */
public final class LoadedSources implements Sources.Settings, Retries.Waiting, ProblemSource {
  private record LocalView(List<Layer> layers, Snapshot basis, Snapshot snapshot) {}

  /** The offers of some sources, with the accepted versions of the others. */
  private final class Offers implements Proposal {
    final List<SourceVersions> taken;

    Offers(List<SourceVersions> taken) {
      this.taken = taken;
    }

    @Override
    public Snapshot applyTo(Snapshot current) {
      List<Layer> layers = new ArrayList<>();
      for (SourceVersions versions : members()) {
        layers.addAll(versions.layers(taken.contains(versions)));
      }
      return current.withSources(layers);
    }

    @Override
    public void accepted() {
      for (int i = 0; i < taken.size(); i++) {
        taken.get(i).accept();
      }
      boolean isReload = started;
      started = true;
      for (SourceVersions versions : taken) {
        RemoteReader reader = readers.get(versions);
        if (reader != null) {
          reader.accepted();
        }
        if (isReload) {
          log.detail(versions.source().name() + " reloaded, version " + committer.version());
        }
      }
    }
  }

  private final Committer committer;
  private volatile ReadRules rules;
  private final Log log;
  private final List<SourceGroup> groups = new CopyOnWriteArrayList<>();
  private final Map<SourceVersions, RemoteReader> readers = new ConcurrentHashMap<>(0);
  private volatile boolean started;
  private volatile @Nullable LocalView localView;

  public LoadedSources(Committer committer, ReadRules rules, Log log) {
    this.committer = committer;
    this.rules = rules;
    this.log = log;
  }

  public ReadRules rules() {
    return rules;
  }

  /** Returns the layers of files that have been read, and are not in effect yet. */
  public List<Layer> offeredFiles() {
    List<Layer> layers = new ArrayList<>();
    for (SourceVersions versions : members()) {
      for (Layer layer : versions.layers(true)) {
        if (layer.kind() == Layer.Kind.FILE) {
          layers.add(layer);
        }
      }
    }
    return layers;
  }

  /**
   * Reads the files for the start, in place of any that it has read in other environments. No
   * provider's source is opened yet, as that is told the environment once and for all.
   */
  public void readFiles(List<SourceSet> sets, Environments environments) {
    groups.clear();
    rules = rules.in(environments);
    for (SourceSet set : sets) {
      groups.add(new SourceGroup(set, rules));
    }
    readPass(SourceSet.FILES_PASS);
  }

  /** Opens the other sources, which may take their own settings from the files. */
  public void readOtherLocalSources() {
    readPass(SourceSet.USER_SECRETS_PASS);
    readPass(SourceSet.PROVIDERS_PASS);
  }

  private void readPass(int pass) {
    for (SourceGroup group : groups) {
      if (group.set().pass() == pass) {
        group.refresh();
      }
    }
  }

  /** Adds a source after the start, and offers its first version. The lock must be held. */
  public void add(SourceSet set) {
    remove(set);
    SourceGroup group = new SourceGroup(set, rules);
    group.refresh();
    groups.add(group);
  }

  /** Stops reading a source. Its layers leave the snapshot with the next edit. */
  public void remove(SourceSet set) {
    groups.removeIf(group -> group.set() == set);
  }

  public boolean anyCanChange() {
    for (SourceGroup group : groups()) {
      if (group.set().canChange()) {
        return true;
      }
    }
    return false;
  }

  public boolean hasRemote() {
    for (SourceGroup group : groups) {
      if (group.hasRemote()) {
        return true;
      }
    }
    return false;
  }

  /** Starts to follow the stores, side by side, and waits for their first answers. */
  public void readRemote(RemoteReaders factory) {
    List<RemoteReader> inOrder = new ArrayList<>();
    for (SourceVersions versions : members()) {
      if (versions.source().remote()) {
        RemoteReader reader = factory.readerOf(versions);
        readers.put(versions, reader);
        inOrder.add(reader);
        reader.start();
      }
    }
    // A store's first event can come at any moment, and the start is only waiting now.
    EarlyInitialization.run();
    for (RemoteReader reader : inOrder) {
      reader.awaitFirst();
    }
  }

  List<SourceGroup> groups() {
    return groups;
  }

  private List<SourceVersions> members() {
    List<SourceVersions> members = new ArrayList<>();
    for (SourceGroup group : groups) {
      members.addAll(group.members());
    }
    return members;
  }

  @Override
  public @Nullable String local(String key) {
    List<Layer> layers = new ArrayList<>();
    for (SourceVersions versions : members()) {
      layers.addAll(versions.source().remote() ? List.of() : versions.layers(!started));
    }
    Snapshot current = committer.snapshot();
    LocalView view = localView;
    if (view == null || view.basis != current || !view.layers.equals(layers)) {
      view = new LocalView(layers, current, current.withSources(layers));
      localView = view;
    }
    return view.snapshot.node(Key.of(key)).value();
  }

  private List<SourceVersions> withOffers() {
    List<SourceVersions> offering = new ArrayList<>();
    for (SourceVersions versions : members()) {
      if (versions.hasOffer()) {
        offering.add(versions);
      }
    }
    return offering;
  }

  /** Returns all versions that are not in effect, if there are any. */
  public @Nullable Proposal waitingOffers() {
    List<SourceVersions> offering = withOffers();
    return offering.isEmpty() ? null : new Offers(offering);
  }

  public Proposal firstVersions() {
    return new Offers(withOffers());
  }

  public List<Fault> faultsThatStopAStart() {
    List<Fault> faults = new ArrayList<>();
    for (SourceVersions versions : members()) {
      if (!versions.canStartWhileDown()) {
        addProblems(versions, faults);
      }
    }

    return faults;
  }

  /**
   * Commits as many offers as fit. All together come first, since two files may be valid only as a
   * pair; a bad one must not hold up the others.
   */
  @Override
  public boolean commitWaiting() {
    List<SourceVersions> offering = withOffers();
    if (offering.isEmpty()) {
      return false;
    }
    if (tryToCommit(offering)) {
      return true;
    }
    for (int i = 0; offering.size() > 2 && i < offering.size(); i++) {
      List<SourceVersions> others = new ArrayList<>(offering);
      others.remove(i);
      if (tryToCommit(others)) {
        return true;
      }
    }
    for (int i = 0; offering.size() > 1 && i < offering.size(); i++) {
      if (tryToCommit(List.of(offering.get(i)))) {
        return true;
      }
    }
    return false;
  }

  private boolean tryToCommit(List<SourceVersions> taken) {
    List<Fault> errors = committer.commit(Cause.RELOAD, new Offers(taken));
    if (!errors.isEmpty() && taken.size() == 1) {
      taken.get(0).refuse(errors);
    }
    return errors.isEmpty();
  }

  /** Reads the local sources now, and asks the stores' threads to read theirs. */
  public void refreshAll() {
    for (SourceGroup group : groups) {
      group.refresh();
    }
    readers.values().forEach(RemoteReader::wake);
  }

  /**
   * Done before {@code main}, since a short-lived app may end before a store's thread gets to it.
   */
  public void writeCaches() {
    for (RemoteReader reader : readers.values()) {
      reader.writeCache();
    }
  }

  @Override
  public void addProblems(List<Fault> problems) {
    for (SourceVersions versions : members()) {
      addProblems(versions, problems);
    }
  }

  private void addProblems(SourceVersions versions, List<Fault> problems) {
    problems.addAll(versions.problems());
    RemoteReader reader = readers.get(versions);
    if (reader != null) {
      problems.addAll(reader.problems());
    }
  }

  public List<SourceStatus> statuses() {
    return groups.stream()
        .filter(group -> group.set().kind() != Layer.Kind.FOLLOWED)
        .flatMap(group -> group.members().stream())
        .map(SourceVersions::status)
        .toList();
  }

  public void close() {
    for (RemoteReader reader : readers.values()) {
      reader.close();
    }
    for (SourceVersions versions : members()) {
      try {
        versions.source().close();
      } catch (RuntimeException e) {
        log.warn(versions.source().name() + " did not close: " + e.getClass().getName());
      }
    }
  }
}
