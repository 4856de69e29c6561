package dev.lamina.runtime.internal.live;

import dev.lamina.ConfigException;
import dev.lamina.runtime.internal.bind.Shapes;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.source.ProcessLayers;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Provenance;
import dev.lamina.runtime.internal.tree.SecretKeys;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.TreeRules;
import dev.lamina.runtime.internal.watch.EventThread;
import dev.lamina.runtime.internal.watch.Scheduler;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * One running configuration.
 *
 * <p>Changes are serial: whoever makes one, the loop, a store's thread or the caller of an
 * override, holds {@link #lock} from merging to notifying. Reading and class initialization never
 * take that lock, because a change runs the app's own constructors, which may wait for a class to
 * initialize.
 */
public final class Engine implements AutoCloseable {
  private static final Key SPRING_PROFILES = Key.of("spring.profiles.active");

  final ReentrantLock lock = new ReentrantLock();
  final Setup setup;
  final LoadedSources feeds;
  final Bindings bindings;
  final TreeRules rules;
  private final String environment;
  private final boolean strict;
  private final List<Layer> processLayers;
  private final ProblemLog problemLog;
  private final EventThread lookout;

  /** Written only by {@link Bindings#publish}. */
  volatile Snapshot current;

  volatile List<Layer> overrideLayers = List.of();
  private volatile long version = 1;

  // Made on first use, since most starts need none of them.
  private volatile @Nullable OverrideEditor overrides;
  private volatile @Nullable Listeners listeners;
  private volatile @Nullable History history;
  private volatile @Nullable Reloader watching;
  private volatile boolean closed;

  /** Whether an error, such as a full heap, has ended a change that may be half done. */
  private volatile boolean isCutShort;

  private Engine(Setup setup) {
    this.setup = setup;
    Options options = setup.options;
    strict = options.isOn(Option.STRICT);
    SecretKeys secrets = new SecretKeys();
    for (String pattern : options.all(Option.MASK)) {
      secrets.mask(pattern);
    }
    for (String pattern : options.all(Option.UNMASK)) {
      secrets.unmask(pattern);
    }
    secrets.locations(options.all(Option.SOURCE));
    rules =
        new TreeRules(
            options.is(Option.LISTS, "merge"),
            setup.process.variables(),
            setup.process.properties(),
            secrets);
    processLayers = ProcessLayers.of(setup.process, options);
    current = new Snapshot(processLayers, rules);
    environment = chooseEnvironment();
    problemLog = new ProblemLog(setup.log);
    lookout = new EventThread(setup.log);
    if (options.isOn(Option.VERBOSE)) {
      StackTraces.printTo(setup.log);
    }
    bindings = new Bindings(this);
    feeds = new LoadedSources(this);
  }

  /**
   * Loads all layers, and starts to watch them.
   *
   * @throws ConfigException with every problem, unless the setup is tolerant
   */
  public static Engine start(Setup setup) {
    Engine engine = new Engine(setup);
    engine.lock.lock();
    try {
      engine.load();
      return engine;
    } catch (RuntimeException e) {
      engine.close();
      throw e;
    } finally {
      engine.lock.unlock();
    }
  }

  private String chooseEnvironment() {
    String profiles = current.node(SPRING_PROFILES).value();
    String last = profiles == null ? "" : profiles.substring(profiles.lastIndexOf(',') + 1).strip();
    return setup.options.isGiven(Option.ENVIRONMENT) || last.isEmpty()
        ? setup.options.text(Option.ENVIRONMENT)
        : last;
  }

  private void load() {
    feeds.readAll();
    Snapshot first = merge(feeds.layersWithAllOffers(), List.of());
    List<Fault> faults = new ArrayList<>(strictly(setup.options.faults()));
    faults.addAll(feeds.faultsThatStopAStart());
    faults.addAll(first.faults());
    if (Fault.anyError(faults) && !setup.isTolerant) {
      throw new ConfigException(faults);
    }
    if (first.faults().isEmpty()) {
      feeds.acceptAllOffers();
      current = first;
    }
    if (setup.options.isGiven(Option.STATE)) {
      overrides().loadPersisted();
    }
    settle();
    feeds.writeCaches();
    if (setup.options.isOn(Option.WATCH)) {
      watching = new Reloader(this);
    }
  }

  List<Fault> strictly(List<Fault> faults) {
    return isStrict() ? Fault.asErrors(faults) : faults;
  }

  public boolean isStrict() {
    return strict;
  }

  Snapshot merge(List<Layer> sources, List<Layer> overriding) {
    List<Layer> layers = new ArrayList<>(sources);
    layers.addAll(processLayers);
    layers.addAll(overriding);
    rules.secrets().inEffect(current);
    return current.next(layers);
  }

  /** Merges and binds a candidate, without publishing it. The lock must be held. */
  PreparedChange attempt(List<Layer> sources, List<Layer> overriding) {
    return new PreparedChange(this, sources, overriding);
  }

  /** Tells history and listeners of a change whose fields are all set. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // The lock is held.
  void published(Snapshot before, Diff diff, Cause cause) {
    if (!diff.changed().isEmpty()) {
      version = version + 1;
    }
    List<History.Item> items = history().record(before, current, diff, cause, version);
    Listeners all = listeners;
    if (all != null) {
      all.post(new Event(before, current, diff.changed(), items, List.of()));
    }
  }

  void rejected(List<Fault> faults) {
    Listeners all = listeners;
    if (all != null) {
      all.post(Event.rejection(current, faults));
    }
  }

  /** Ends every change: tries again whatever was refused, and logs what is newly wrong. */
  void settle() {
    if (isCutShort) {
      finishChangeThatWasCutShort();
    }
    OverrideEditor editor = overrides;
    boolean progress = true;
    while (progress) {
      progress = feeds.reconcile();
      progress |= editor != null && editor.removeExpired();
    }
    List<Fault> news = logProblems();
    if (Fault.anyError(news)) {
      rejected(news);
    }
  }

  private void finishChangeThatWasCutShort() {
    // If the offers were published but not yet accepted, this accepts them.
    boolean unused = feeds.reconcile();
    PreparedChange again = attempt(feeds.acceptedLayers(), overrideLayers);
    if (again.errors().isEmpty()) {
      feeds.publish(again, List.of(), Cause.RELOAD);
    }
    isCutShort = false;
  }

  boolean isCutShort() {
    return isCutShort;
  }

  /** Settles from a timer. */
  void settleLater() {
    runLocked(this::settle);
  }

  /** Runs work under the lock, for a thread of ours, which tries it again if it fails. */
  void runLocked(Runnable work) {
    lock.lock();
    try {
      work.run();
    } catch (Error e) {
      isCutShort = true;
      throw e;
    } finally {
      lock.unlock();
    }
  }

  /** Runs work under the lock for an outside caller, who is refused rather than left hanging. */
  void runForCaller(Runnable work) {
    if (lock.isHeldByCurrentThread()) {
      throw new IllegalArgumentException(
          "the configuration can't be changed while a value is being bound; do it in a listener");
    }
    ChangeLock.lock(lock);
    try {
      work.run();
    } catch (Error e) {
      isCutShort = true;
      // If even this fails, the next poll or change finishes the work.
      scheduler().at(scheduler().now(), this::settleLater);
      throw e;
    } finally {
      lock.unlock();
    }
  }

  /** Logs the problems that were not there at the last look, and returns them. */
  public List<Fault> logProblems() {
    return problemLog.update(problems());
  }

  /** Shows a problem that no binding or source owns, such as one of weaving, from now on. */
  public void report(Fault fault) {
    problemLog.addLasting(fault);
    logProblems();
  }

  /** Returns all that is wrong now, warnings included. */
  public List<Fault> problems() {
    List<Fault> problems = new ArrayList<>(setup.options.faults());
    feeds.addProblems(problems);
    bindings.addProblems(problems);
    OverrideEditor editor = overrides;
    if (editor != null) {
      editor.addProblems(problems);
    }
    problemLog.addLastingTo(problems);
    setup.scheduler.addProblems(problems);
    lookout.addProblems(problems);
    if (isCutShort) {
      String message =
          "a change was cut short, as by a full heap; it is finished as soon as can be";
      problems.add(Fault.error("", "", message));
    }
    return problems;
  }

  /** Says whether every source is in effect as it is now. Warnings don't count. */
  public boolean isHealthy() {
    return !Fault.anyError(problems());
  }

  /** Reads every source now, without waiting for quiet. Stores follow on their own threads. */
  public void reload() {
    runForCaller(
        () -> {
          feeds.refreshAll();
          settle();
        });
  }

  public Snapshot snapshot() {
    return current;
  }

  /** Returns a number that starts at 1, and rises with each change of a value. */
  public long version() {
    return version;
  }

  public String environment() {
    return environment;
  }

  public Options options() {
    return setup.options;
  }

  public Shapes shapes() {
    return setup.shapes;
  }

  public ClassLoader appLoader() {
    return setup.appLoader;
  }

  public Scheduler scheduler() {
    return setup.scheduler;
  }

  public EventThread lookout() {
    return lookout;
  }

  public Log log() {
    return setup.log;
  }

  public Bindings bindings() {
    return bindings;
  }

  public List<SourceStatus> sources() {
    return feeds.statuses();
  }

  /** Returns the rule for which keys to list. It knows the keys that are bound at this moment. */
  public Listing listing() {
    return bindings.listing();
  }

  /** Explains a key, with secrets masked and the time that an override has left. */
  public Provenance explain(Snapshot snapshot, Key key) {
    OverrideEditor editor = overrides;
    String note = editor != null && snapshot == current ? editor.expiryNote(key) : "";
    return new Provenance(snapshot.node(key), note, false);
  }

  public synchronized OverrideEditor overrides() {
    if (overrides == null) {
      overrides = new OverrideEditor(this);
    }
    return overrides;
  }

  public synchronized Listeners listeners() {
    if (listeners == null) {
      listeners = new Listeners(this);
    }
    return listeners;
  }

  public synchronized History history() {
    if (history == null) {
      history = new History(this);
    }
    return history;
  }

  boolean isClosed() {
    return closed;
  }

  /** Stops watching, and ends the threads. The last values can still be read. */
  @Override
  public void close() {
    closed = true;
    setup.scheduler.close();
    Reloader started = watching;
    if (started != null) {
      started.close();
    }
    feeds.close();
    if (setup.options.isOn(Option.VERBOSE)) {
      StackTraces.stopPrintingTo(setup.log);
    }
  }
}
