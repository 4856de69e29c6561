package dev.lamina.runtime.internal.engine;

import dev.lamina.ConfigException;
import dev.lamina.Subscription;
import dev.lamina.runtime.internal.bind.GivenKeys;
import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.bind.Shapes;
import dev.lamina.runtime.internal.bindings.Bindings;
import dev.lamina.runtime.internal.commit.Committer;
import dev.lamina.runtime.internal.commit.Retries;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.loaders.AppLoaders;
import dev.lamina.runtime.internal.notify.History;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.notify.ListenerResults;
import dev.lamina.runtime.internal.notify.Listeners;
import dev.lamina.runtime.internal.notify.Notifier;
import dev.lamina.runtime.internal.notify.Problems;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.observe.OperatorView;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.override.OverrideEditor;
import dev.lamina.runtime.internal.override.OverridesInEffect;
import dev.lamina.runtime.internal.readers.CodeReads;
import dev.lamina.runtime.internal.reload.DelayedWatch;
import dev.lamina.runtime.internal.reload.LoadedSources;
import dev.lamina.runtime.internal.reload.ReadRules;
import dev.lamina.runtime.internal.reload.Reloader;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.source.EnvironmentFiles;
import dev.lamina.runtime.internal.source.Environments;
import dev.lamina.runtime.internal.source.FollowedFile;
import dev.lamina.runtime.internal.source.ProcessLayers;
import dev.lamina.runtime.internal.source.SourceSet;
import dev.lamina.runtime.internal.source.Sources;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.text.ProblemSource;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.TreeRules;
import dev.lamina.runtime.internal.watch.EventThread;
import dev.lamina.runtime.internal.watch.Scheduler;
import dev.lamina.runtime.internal.watch.StackTraces;
import dev.lamina.spi.SourceContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One running configuration. It wires the parts together, and is the way in to each of them. */
public final class Engine implements Supplier<Snapshot>, AutoCloseable {
  private final Setup setup;
  private final Problems problems;
  private final Notifier notifier;
  private final Bindings bindings;
  private final Committer committer;
  private final Retries retries;
  private final LoadedSources sources;
  private final EventThread eventThread;
  private final DelayedWatch watch;

  private volatile boolean isFrameworkStarting;

  // Made on first use, since most starts need none of them.
  private volatile @Nullable OverrideEditor overrides;
  private volatile @Nullable CodeReads codeReads;
  private volatile @Nullable OperatorView operatorView;

  private Engine(Setup setup) {
    this.setup = setup;
    Snapshot process = new Snapshot(ProcessLayers.of(setup.process, setup.options), treeRules());
    AppLoaders loaders = new AppLoaders(setup.appLoader, setup.stoppedLoaders);
    boolean isStrict = setup.options.isOn(Option.STRICT);
    ReadRules readRules =
        new ReadRules(Environments.of(setup.options, process), isStrict, setup.appLoader, this);
    problems = new Problems(setup.options.faults(), setup.log);
    notifier = new Notifier(this, setup.scheduler, loaders, setup.log, problems);
    bindings = new Bindings(process, isStrict, loaders, problems);
    committer = new Committer(process, bindings, notifier, setup.scheduler);
    retries = new Retries(committer, problems, notifier);
    sources = new LoadedSources(committer, readRules, setup.log);
    eventThread = new EventThread(setup.log, setup.handlerSetter);
    watch = new DelayedWatch(setup.scheduler, new ReloaderFactory());
    retries.add(sources);
    for (ProblemSource part : List.of(sources, bindings, setup.scheduler, eventThread, committer)) {
      problems.follow(part);
    }
  }

  private TreeRules treeRules() {
    SecretKeys secrets = new SecretKeys();
    for (String pattern : setup.options.all(Option.MASK)) {
      secrets.mask(pattern);
    }
    for (String pattern : setup.options.all(Option.UNMASK)) {
      secrets.unmask(pattern);
    }
    List<String> locations = new ArrayList<>(setup.options.all(Option.SOURCE));
    locations.addAll(setup.options.all(Option.FLEET));
    secrets.locations(locations);
    if (setup.checks != null) {
      setup.checks.declareSecrets(secrets);
    }
    return new TreeRules(
        setup.options.is(Option.LISTS, "merge"),
        setup.options.is(Option.ENV_NAMES, "relaxed"),
        setup.process.variables(),
        setup.process.properties(),
        secrets);
  }

  /**
   * Loads all layers, and starts to watch them.
   *
   * @throws ConfigException with every problem, unless the setup is tolerant
   */
  public static Engine start(Setup setup) {
    if (setup.options.isOn(Option.VERBOSE)) {
      StackTraces.printTo(setup.log);
    }
    Engine engine = new Engine(setup);
    // Not a lambda, since the first one costs tens of milliseconds before main.
    engine.committer.runLocked(
        new Runnable() {
          @Override
          public void run() {
            try {
              engine.load();
            } catch (RuntimeException e) {
              engine.close();
              throw e;
            }
          }
        });
    return engine;
  }

  private void load() {
    Options options = setup.options;
    FirstLoad first = new FirstLoad(setup, sources, committer, retries, problems);
    first.run();
    Path state = options.path(Option.STATE);
    if (state != null) {
      notifier.auditTo(state, new Shown());
      overrides().loadPersisted().forEach(problems::report);
    }
    first.warnOfIgnoredVariables(this, bindings);
    retries.commitWaiting();
    notifier.started();
    sources.writeCaches();
    if (options.isOn(Option.WATCH) && sources.anyCanChange()) {
      watch.start();
    }
  }

  /** Not a lambda, since the first one costs tens of milliseconds before main. */
  private final class ReloaderFactory implements Supplier<Reloader> {
    @Override
    public Reloader get() {
      EventThread events = setup.hasFileEvents ? eventThread : null;
      return new Reloader(
          sources, committer, retries, problems, setup.options, setup.scheduler, events, setup.log);
    }
  }

  /** Reads every source now, without waiting for quiet. Stores follow on their own threads. */
  public void reload() {
    committer.runForCaller(this::refresh);
  }

  private void refresh() {
    sources.refreshAll();
    retries.commitWaiting();
  }

  /** Reloads with an operator's reason for the history, and then waits for the listeners. */
  public ListenerResults reloadForOperator(String reason) {
    ListenerResults listeners =
        notifier.awaitListenersOf(
            () -> committer.runForCaller(() -> history().withReason(reason, this::refresh)));
    history().flush();
    return listeners;
  }

  /** Makes each edit of a framework's file a change, from soon after now until it is closed. */
  public Subscription follow(FollowedFile file) {
    SourceSet set = SourceSet.of(List.of(file), Layer.Kind.FOLLOWED, false);
    changeSources(() -> sources.add(set));
    return () -> changeSources(() -> sources.remove(set));
  }

  private void changeSources(Runnable edit) {
    runBetweenChanges(
        () -> {
          edit.run();
          retries.commitWaiting();
          if (setup.options.isOn(Option.WATCH)) {
            watch.sourcesChanged();
          }
        });
  }

  /**
   * Runs a task on the loop, at a moment when no change is under way. It suits a binding whose
   * targets appear later, and which must not wait for the lock on the thread that tells of them.
   */
  public void runBetweenChanges(Runnable task) {
    setup.scheduler.at(setup.scheduler.now(), () -> committer.runLocked(task));
  }

  /** Names the files that would be read otherwise, or at all, if these were the environments. */
  public List<String> filesThatDifferIn(List<String> environments) {
    return new EnvironmentFiles(setup.options, setup.resources, setup.appLoader)
        .differing(environments(), environments().withNames(environments));
  }

  /** Returns a file of each environment that has one, by its name in any case. */
  public Map<String, String> filesByEnvironment() {
    return new EnvironmentFiles(setup.options, setup.resources, setup.appLoader).byEnvironment();
  }

  public Snapshot snapshot() {
    return committer.snapshot();
  }

  /** The same, for the parts that are made before the committer. */
  @Override
  public Snapshot get() {
    return snapshot();
  }

  /** Returns a number that starts at 1, and rises with each change of a value. */
  public long version() {
    return committer.version();
  }

  /** Returns all that is wrong now, warnings included. */
  public List<Fault> problems() {
    return problems.all();
  }

  /** Returns the problems, and what else {@code check} should tell of the sources. */
  public List<Fault> problemsAndNotes(GivenKeys given) {
    List<Fault> all = problems.withNotes();
    all.addAll(UnresolvedPlaceholders.notesOn(snapshot(), given));
    return all;
  }

  /** Says whether every source is in effect as it is now. Warnings don't count. */
  public boolean isHealthy() {
    return !Fault.anyError(problems());
  }

  /** Shows a problem that no binding or source owns, such as one of weaving, from now on. */
  public void report(Fault fault) {
    problems.report(fault);
  }

  /** Shows a part's problems for as long as it has them. */
  public void reportFrom(ProblemSource part) {
    problems.follow(part);
  }

  /** Logs the problems that were not there at the last look. */
  public void logProblems() {
    List<Fault> unused = problems.logNew();
  }

  public List<SourceStatus> sources() {
    return sources.statuses();
  }

  /** Returns the rule for which keys to list. It knows the keys that are bound at this moment. */
  public Listing listing() {
    return bindings.listing();
  }

  /** Explains a key, with secrets masked and the time that an override has left. */
  public KeyReport explain(Snapshot snapshot, Key key) {
    OverrideEditor editor = overrides;
    String note =
        editor != null
                && snapshot
                    .layersOf(Layer.Kind.OVERRIDES)
                    .equals(snapshot().layersOf(Layer.Kind.OVERRIDES))
            ? editor.expiryNote(key)
            : "";
    return KeyReport.of(snapshot.node(key), note, false);
  }

  public synchronized OverrideEditor overrides() {
    OverrideEditor editor = overrides;
    if (editor == null) {
      OverridesInEffect inEffect =
          new OverridesInEffect(
              committer, retries, sources::waitingOffers, setup.scheduler, setup.options);
      editor =
          new OverrideEditor(
              inEffect, committer, retries, notifier, setup.scheduler, environments(), new Shown());
      retries.add(inEffect);
      problems.follow(inEffect);
      overrides = editor;
    }
    return editor;
  }

  /** Not a lambda, since persisted overrides are loaded before main. */
  private final class Shown implements Supplier<Snapshot> {
    @Override
    public Snapshot get() {
      OperatorView view = operatorView;
      return view == null ? snapshot() : view.snapshot();
    }
  }

  /** Notes that the app's code reads a key as a type, or with null as text. */
  public void noteRead(Key key, @Nullable Shape shape) {
    if (setup.recordsReads) {
      CodeReads known = codeReads;
      (known != null ? known : codeReads()).note(key, shape);
    }
  }

  private synchronized CodeReads codeReads() {
    if (codeReads == null) {
      codeReads = new CodeReads(this, setup.scheduler);
    }
    return codeReads;
  }

  public synchronized OperatorView operatorView() {
    if (operatorView == null) {
      operatorView =
          new OperatorView(this, bindings, codeReads(), notifier.failedListeners(), setup.options);
    }
    return operatorView;
  }

  public Bindings bindings() {
    return bindings;
  }

  public Listeners listeners() {
    return notifier.listeners();
  }

  public History history() {
    return notifier.history();
  }

  /** Returns the latest changes, oldest first, as operators may see them. */
  public List<HistoryEntry> historyEntries() {
    return history().entries(operatorView().snapshot());
  }

  /** Returns what a store gets, which has the values of the local layers. */
  public SourceContext sourceContext() {
    return new Sources(setup.options, environments(), setup.resources, setup.appLoader, sources)
        .context();
  }

  /**
   * Is told by a framework's adapter when that begins to start the app, and when it has done so.
   */
  public void noteFrameworkStart(boolean isUnderWay) {
    isFrameworkStarting = isUnderWay;
  }

  public boolean isFrameworkStarting() {
    return isFrameworkStarting;
  }

  public DelayedWatch watch() {
    return watch;
  }

  public EventThread eventThread() {
    return eventThread;
  }

  public boolean isStrict() {
    return sources.rules().isStrict();
  }

  public String environment() {
    return environments().last();
  }

  public Environments environments() {
    return sources.rules().environments();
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

  public Log log() {
    return setup.log;
  }

  /** Stops watching, and ends the threads. The last values can still be read. */
  @Override
  public void close() {
    notifier.close();
    setup.scheduler.close();
    watch.close();
    sources.close();
    if (setup.options.isOn(Option.VERBOSE)) {
      StackTraces.stopPrintingTo(setup.log);
    }
  }
}
