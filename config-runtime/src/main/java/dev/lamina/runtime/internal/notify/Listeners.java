package dev.lamina.runtime.internal.notify;

import dev.lamina.Subscription;
import dev.lamina.runtime.internal.loaders.AppLoaders;
import dev.lamina.runtime.internal.loaders.ContextLoader;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.Scheduler;
import dev.lamina.runtime.internal.watch.StackTraces;
import dev.lamina.runtime.internal.watch.Threads;
import dev.lamina.runtime.internal.watch.Worker;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Calls listeners in order, on a thread that exists only while there is work. A listener that hangs
 * keeps that thread and its own backlog, and the others go on with a new thread.
 */
public final class Listeners {
  private static final long HANG_NANOS = 2_000_000_000L;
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
  }

  private final class Listener implements Subscription {
    final Filter filter;
    final String name;
    final ContextLoader contextLoader = new ContextLoader();

    /** Its last call that is still in the common queue. */
    @Nullable Queued newest;

    /** Not null while it hangs. */
    @Nullable Deque<Queued> backlog;

    /** Whether calls have been joined since it last caught up, of which the log has been told. */
    boolean isBehind;

    volatile boolean closed;

    Listener(Filter filter, String name) {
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
  private final Queue<Listener> all = new ConcurrentLinkedQueue<>();
  private final Deque<Queued> waiting = new ArrayDeque<>();

  /** Those that the log has yet to hear of. It may be the app's, so not under this monitor. */
  private final Queue<Listener> newlyBehind = new ConcurrentLinkedQueue<>();

  private boolean hasThread;
  private @Nullable Queued running;
  private long runningSince;
  private boolean isWatched;

  Listeners(Supplier<Snapshot> current, Scheduler scheduler, AppLoaders loaders, Log log) {
    this.current = current;
    this.scheduler = scheduler;
    this.loaders = loaders;
    this.log = log;
  }

  /**
   * Adds a listener, which will run with the context class loader that this thread has now.
   *
   * @param name what to call it in a warning
   */
  public Subscription add(String name, Filter filter) {
    Listener listener = new Listener(filter, name);
    all.add(listener);
    return listener;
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
        if (!queued.listener.closed) {
          deliver(queued);
        }
      }
      warnOfThoseBehind();
      return queued != null;
    }
  }

  private void deliver(Queued queued) {
    ClassLoader own = ContextLoader.swap(queued.listener.contextLoader.choose(null, loaders));
    try {
      queued.call.run();
    } catch (Throwable e) {
      String message =
          Masking.scrub(String.valueOf(e.getMessage()), queued.before, queued.after, current.get());
      warn(queued.listener, "threw " + StackTraces.describe(e) + ": " + message);
    } finally {
      ContextLoader.swap(own);
    }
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
