package dev.lamina.runtime.internal.notify;

import dev.lamina.Subscription;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.loaders.AppLoaders;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.ExitHook;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells the history and the listeners. Each is made on first use, since most starts need neither.
 */
public final class Notifier {
  private final Supplier<Snapshot> current;
  private final Scheduler scheduler;
  private final AppLoaders loaders;
  private final Log log;
  private final Problems problems;
  private volatile @Nullable Listeners listeners;
  private @Nullable History history;
  private volatile @Nullable ExitHook exitHook;
  private volatile boolean hasStarted;

  public Notifier(
      Supplier<Snapshot> current,
      Scheduler scheduler,
      AppLoaders loaders,
      Log log,
      Problems problems) {
    this.problems = problems;
    this.current = current;
    this.scheduler = scheduler;
    this.loaders = loaders;
    this.log = log;
  }

  /** Has the history written to the state folder too. Call it before the first change. */
  public synchronized void auditTo(Path stateFolder, Supplier<Snapshot> operatorsTree) {
    AuditTrail audit = new AuditTrail(stateFolder, operatorsTree);
    history = new History(log, audit);
    problems.follow(audit);
    Writing writing = new Writing(audit);
    Subscription unused = listeners().add("the writing of the audit file", writing);
    ExitHook hook = new ExitHook("lamina-audit", writing);
    exitHook = hook.add() ? hook : null;
  }

  /** Not a lambda, since the first one costs tens of milliseconds before main. */
  private final class Writing implements Listeners.Filter, Listeners.Call {
    private final AuditTrail audit;

    /** One call writes all that waits, and each further one would only hold two snapshots. */
    private final AtomicBoolean isQueued = new AtomicBoolean();

    Writing(AuditTrail audit) {
      this.audit = audit;
    }

    @Override
    public Listeners.@Nullable Call callFor(Event event) {
      return isQueued.getAndSet(true) ? null : this;
    }

    @Override
    public void run() {
      isQueued.set(false);
      audit.flush();
      List<Fault> unused = problems.logNew();
    }
  }

  /** Ends the start. Until then, a fault is a problem of the start and not a refused change. */
  public void started() {
    hasStarted = true;
  }

  public void close() {
    ExitHook hook = exitHook;
    if (hook != null) {
      hook.remove();
      history().flush();
    }
  }

  /** Tells of a change whose fields are all set. */
  public void changed(Commit commit) {
    List<KeyChange> items = history().record(commit);
    Listeners all = listeners;
    if (all != null) {
      all.post(
          new Event(
              commit.before(),
              commit.after(),
              commit.diff().changed(),
              items,
              commit.diff().touched(),
              List.of()));
    }
  }

  public void refused(Cause cause, List<Fault> faults, long version) {
    if (!hasStarted) {
      return;
    }
    history().recordRefusal(cause, faults, current.get(), version);
    Listeners all = listeners;
    if (all != null) {
      all.post(Event.rejection(current.get(), faults));
    }
  }

  /** Makes a change, and then waits for the listeners that it has called. */
  public ListenerResults awaitListenersOf(Runnable change) {
    Listeners all = listeners();
    long mark = all.calls();
    change.run();
    return all.await(mark);
  }

  /** Returns the listeners that have failed, as readers of their keys. */
  public KeyReaders failedListeners() {
    return new KeyReaders() {
      @Override
      public void addVerdicts(Node node, List<Verdict> verdicts) {
        listeners().addVerdicts(node.key(), verdicts);
      }

      @Override
      public void addKeysRead(Collection<Key> keys) {}
    };
  }

  public synchronized Listeners listeners() {
    if (listeners == null) {
      listeners = new Listeners(current, scheduler, loaders, log, problems);
      problems.follow(listeners);
    }
    return listeners;
  }

  public synchronized History history() {
    if (history == null) {
      history = new History(log, null);
    }
    return history;
  }
}
