package dev.lamina.runtime.internal.notify;

import dev.lamina.Subscription;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.loaders.AppLoaders;
import dev.lamina.runtime.internal.loaders.ContextLoader;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.text.ProblemSource;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.Scheduler;
import dev.lamina.runtime.internal.watch.StackTraces;
import dev.lamina.runtime.internal.watch.Threads;
import dev.lamina.runtime.internal.watch.Worker;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Calls listeners in order, on a thread that exists only while there is work. A listener that hangs
 * keeps that thread and its own backlog, and the others go on with a new thread.
 */
public final class Listeners implements ProblemSource {
  private static final long HANG_NANOS = 2_000_000_000L;
  private static final String HANGS =
      "has run for over 2 s, and hears of no change until it returns";
  private static final long IDLE_MILLIS = 1000;
  private static final int MOST_WAITING = 50_000;
  private static final int MOST_BEHIND_A_HANG = 100;

  /** Looks at each event as it is published. It must be quick, and run no code of the app. */
  public interface Filter {
    /** Returns what to run on the listeners' thread, or null. */
    @Nullable Call callFor(Event event);
  }

  /** One call of one listener. */
  public interface Call extends Runnable {
    /** Returns one call that stands for this one and a later one of the same listener. */
    default Call joinedWith(Call later) {
      return later;
    }

    /** Says whether the listener has anything to hear. It may run the app's code. */
    default boolean isNews() {
      return true;
    }
  }

  private final class Listener implements Subscription {
    final Filter filter;
    final String name;

    /** The section that it listens to, or null for a listener of Lamina's own. */
    final @Nullable Key section;

    final ContextLoader contextLoader = new ContextLoader();

    /** Its last call that is still in the common queue. */
    @Nullable Queued newest;

    /** Not null while it hangs. */
    @Nullable Deque<Queued> backlog;

    /** Whether calls have been joined since it last caught up, of which the log has been told. */
    boolean isBehind;

    /** The numbers of the last call that it was given, and of the last one that has ended. */
    long given;

    long ended;

    /** What its last call has thrown, or null. */
    volatile @Nullable String failure;

    long failedCall;
    volatile boolean closed;

    Listener(Filter filter, String name, @Nullable Key section) {
      this.section = section;
      this.filter = filter;
      this.name = name;
    }

    @Override
    public void close() {
      closed = true;
      all.remove(this);
    }
  }

  /** The snapshots are those whose secrets the listener may quote in an exception. */
  private static final class Queued {
    final Listener listener;
    final Snapshot before;
    Snapshot after;
    Call call;
    long number;

    Queued(Listener listener, Call call, Event event) {
      this.listener = listener;
      this.call = call;
      this.before = event.before();
      this.after = event.after();
    }
  }

  private final Supplier<Snapshot> current;
  private final Scheduler scheduler;
  private final AppLoaders loaders;
  private final Log log;
  private final Problems problems;
  private final Queue<Listener> all = new ConcurrentLinkedQueue<>();
  private final Deque<Queued> waiting = new ArrayDeque<>();

  /** Those that the log has yet to hear of. It may be the app's, so not under this monitor. */
  private final Queue<Listener> newlyBehind = new ConcurrentLinkedQueue<>();

  private long calls;
  private boolean hasThread;
  private @Nullable Queued running;
  private long runningSince;
  private boolean isWatched;

  Listeners(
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

  /** Adds one of Lamina's own, with a name for warnings. Nobody waits for it. */
  public Subscription add(String name, Filter filter) {
    return add(new Listener(filter, name, null));
  }

  /**
   * Adds one of the app's, which will run with the context class loader that this thread has now.
   */
  public Subscription add(Key section, Filter filter) {
    return add(new Listener(filter, "the listener of \"" + section + "\"", section));
  }

  private Subscription add(Listener listener) {
    all.add(listener);
    return listener;
  }

  /** Returns a mark for {@link #await}. */
  synchronized long calls() {
    return calls;
  }

  /** Waits up to two seconds for the app's listeners that have got a call since a mark. */
  ListenerResults await(long mark) {
    return await(mark, HANG_NANOS);
  }

  /** Waits until the app's listeners have caught up, and returns those that have not in time. */
  public List<String> awaitAll(Duration patience) {
    return await(0, patience.toNanos()).unfinished();
  }

  private synchronized ListenerResults await(long mark, long nanos) {
    Map<Listener, Long> called = new LinkedHashMap<>();
    for (Listener listener : all) {
      if (listener.section != null && listener.given > mark) {
        called.put(listener, listener.given);
      }
    }
    long deadline = System.nanoTime() + nanos;
    try {
      while (!unfinished(called).isEmpty() && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    List<String> failures =
        called.keySet().stream()
            .filter(listener -> listener.failedCall > mark && listener.failure != null)
            .map(listener -> listener.name + " " + listener.failure)
            .toList();
    return new ListenerResults(failures, unfinished(called));
  }

  private static List<String> unfinished(Map<Listener, Long> called) {
    return called.entrySet().stream()
        .filter(call -> call.getKey().ended < call.getValue())
        .map(call -> call.getKey().name)
        .toList();
  }

  @Override
  public synchronized void addProblems(List<Fault> faults) {
    for (Listener listener : all) {
      if (listener.section != null && listener.backlog != null) {
        faults.add(Fault.warning("", "", listener.name + " " + HANGS));
      }
      String failure = listener.failure;
      if (failure != null) {
        faults.add(Fault.error("", "", listener.name + " " + failure));
      }
    }
  }

  /** Adds a verdict for each listener of a key that hangs, or whose last call has failed. */
  synchronized void addVerdicts(Key key, List<Verdict> verdicts) {
    for (Listener listener : all) {
      String trouble = listener.backlog != null ? HANGS : listener.failure;
      if (trouble != null && listener.section != null && key.startsWith(listener.section)) {
        verdicts.add(new Verdict(Verdict.Kind.NEEDS_RESTART, listener.name, "it " + trouble, true));
      }
    }
  }

  void post(Event event) {
    for (Listener listener : all) {
      Call call = listener.filter.callFor(event);
      if (call != null) {
        enqueue(new Queued(listener, call, event));
      }
    }
    warnOfThoseBehind();
  }

  private synchronized void enqueue(Queued queued) {
    queued.number = ++calls;
    queued.listener.given = calls;
    Queued newest = queued.listener.newest;
    if (newest != null && waiting.size() >= MOST_WAITING) {
      join(newest, queued);
    } else {
      waiting.addLast(queued);
      queued.listener.newest = queued;
    }
    if (!hasThread) {
      startThread();
    }
    if (!isWatched) {
      scheduler.at(scheduler.now() + HANG_NANOS / 4, this::lookForHang);
      isWatched = true;
    }
    notifyAll();
  }

  /** Each call holds two snapshots, so a long queue of them would fill the host's heap. */
  private void join(Queued earlier, Queued later) {
    earlier.call = earlier.call.joinedWith(later.call);
    earlier.after = later.after;
    earlier.number = later.number;
    if (!earlier.listener.isBehind) {
      earlier.listener.isBehind = true;
      newlyBehind.add(earlier.listener);
    }
  }

  private void warnOfThoseBehind() {
    for (Listener listener; (listener = newlyBehind.poll()) != null; ) {
      warn(listener, "has fallen behind; it gets the changes that it missed joined into one call");
    }
  }

  private void warn(Listener listener, String message) {
    log.warn(SafeText.line(listener.name + " " + message));
  }

  private void startThread() {
    Threads.daemon("lamina-listeners", new Delivery()).start();
    hasThread = true;
  }

  /** The work of one thread. */
  private final class Delivery extends Worker {
    private @Nullable Listener last;

    Delivery() {
      super("calling listeners", Listeners.this.log);
    }

    @Override
    protected boolean step() {
      Queued queued = next(last);
      if (queued != null) {
        last = queued.listener;
        try {
          if (!queued.listener.closed) {
            deliver(queued);
          }
        } finally {
          ended(queued);
        }
      }
      warnOfThoseBehind();
      return queued != null;
    }
  }

  private void deliver(Queued queued) {
    ClassLoader own = ContextLoader.swap(queued.listener.contextLoader.choose(null, loaders));
    try {
      if (queued.call.isNews()) {
        queued.call.run();
        queued.listener.failure = null;
      }
    } catch (Throwable e) {
      String message =
          Masking.scrub(String.valueOf(e.getMessage()), queued.before, queued.after, current.get());
      failed(queued, "threw " + StackTraces.describe(e) + ": " + message);
    } finally {
      ContextLoader.swap(own);
    }
  }

  private void failed(Queued queued, String failure) {
    Listener listener = queued.listener;
    if (listener.section != null) {
      synchronized (this) {
        listener.failure = failure;
        listener.failedCall = queued.number;
      }
    }
    // A problem is logged when it is new, and a listener's failure each time.
    if (problems.logNew().stream().noneMatch(fault -> fault.message().endsWith(failure))) {
      warn(listener, failure);
    }
  }

  private synchronized void ended(Queued queued) {
    queued.listener.ended = queued.number;
    notifyAll();
  }

  /** Returns null when the thread is to end: it is idle, or has served a listener that hung. */
  private synchronized @Nullable Queued next(@Nullable Listener last) {
    if (last != null && last.backlog != null) {
      Queued behind = last.backlog.pollFirst();
      last.backlog = behind == null ? null : last.backlog;
      return behind;
    }
    running = null;
    for (long idleUntil = System.nanoTime() + IDLE_MILLIS * 1_000_000; ; ) {
      Queued queued = waiting.pollFirst();
      if (queued != null) {
        Listener listener = queued.listener;
        listener.newest = listener.newest == queued ? null : listener.newest;
        if (listener.backlog == null) {
          listener.isBehind &= listener.newest != null;
          running = queued;
          runningSince = scheduler.now();
          return queued;
        } else if (listener.backlog.size() < MOST_BEHIND_A_HANG) {
          listener.backlog.addLast(queued);
        } else {
          join(listener.backlog.getLast(), queued);
        }
      } else if (System.nanoTime() - idleUntil >= 0) {
        hasThread = false;
        return null;
      } else {
        try {
          wait(IDLE_MILLIS);
        } catch (InterruptedException e) {
          // A listener may have left the flag set.
        }
      }
    }
  }

  private void lookForHang() {
    Listener hung = leaveBehindIfHung();
    if (hung != null) {
      warn(hung, "has run for over 2 s; the others go on without it");
    }
    warnOfThoseBehind();
  }

  private synchronized @Nullable Listener leaveBehindIfHung() {
    long now = scheduler.now();
    Listener hung = running != null && now - runningSince >= HANG_NANOS ? running.listener : null;
    if (hung != null) {
      // What can fail comes first, so that a second try finds the listener still running.
      Deque<Queued> backlog = new ArrayDeque<>();
      startThread();
      hung.backlog = backlog;
      running = null;
    }
    if (running != null || !waiting.isEmpty()) {
      scheduler.at(now + HANG_NANOS / 4, this::lookForHang);
    } else {
      isWatched = false;
    }
    return hung;
  }
}
