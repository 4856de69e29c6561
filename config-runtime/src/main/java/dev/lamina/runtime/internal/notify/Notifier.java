package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.loaders.AppLoaders;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.util.Collection;
import java.util.List;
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

  /** Tells of a change whose fields are all set. */
  public void changed(Snapshot before, Snapshot after, Diff diff, Cause cause, long version) {
    List<History.Item> items = history().record(before, after, diff, cause, version);
    Listeners all = listeners;
    if (all != null) {
      all.post(new Event(before, after, diff.changed(), items, diff.touched(), List.of()));
    }
  }

  public void refused(List<Fault> faults) {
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
      history = new History(log);
    }
    return history;
  }
}
