package dev.lamina.runtime.internal.live;

import dev.lamina.Subscription;
import dev.lamina.runtime.internal.text.Inert;
import dev.lamina.runtime.internal.tree.Masking;
import dev.lamina.runtime.internal.watch.Threads;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Calls listeners in order, on a thread that exists only while there is work. A listener that hangs
 * keeps that thread and its own backlog, and the others go on with a new thread.
 */
public final class Listeners {
  private static final long PATIENCE = 2_000_000_000L;
  private static final long IDLE_MILLIS = 1000;
  private static final int MOST_WAITING = 50_000;
  private static final int MOST_BEHIND_A_HANG = 100;

  /** Looks at each event as it is published. It must be quick, and run no code of the app. */
  public interface Filter {
    /** Returns what to run on the listeners' thread, or null. */
    @Nullable Runnable callFor(Event event);
  }

  private final class Listener implements Subscription {
    final Filter filter;
    final String name;

    /** Not null while it hangs. */
    @Nullable Deque<Call> backlog;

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

  private record Call(Listener listener, Runnable work, Event event) {}

  private final Engine engine;
  private final List<Listener> all = new CopyOnWriteArrayList<>();
  private final Deque<Call> waiting = new ArrayDeque<>();
  private @Nullable Thread worker;
  private @Nullable Call running;
  private long runningSince;
  private boolean isWatched;

  Listeners(Engine engine) {
    this.engine = engine;
  }

  /**
   * Adds a listener.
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
      Runnable work = listener.filter.callFor(event);
      if (work != null) {
        enqueue(new Call(listener, work, event));
      }
    }
  }

  private synchronized void enqueue(Call call) {
    addBounded(waiting, call, MOST_WAITING);
    if (worker == null) {
      startWorker();
    }
    if (!isWatched) {
      isWatched = true;
      engine.scheduler().at(engine.scheduler().now() + PATIENCE / 4, this::lookForHang);
    }
    notifyAll();
  }

  /** Each call holds two snapshots, so the oldest go rather than the host's heap. */
  private static void addBounded(Deque<Call> calls, Call call, int most) {
    if (calls.size() == most) {
      calls.removeFirst();
    }
    calls.addLast(call);
  }

  private void startWorker() {
    Thread thread = Threads.daemon("lamina-listeners", this::work);
    thread.start();
    worker = thread;
  }

  private void work() {
    for (Call call = next(null); call != null; call = next(call.listener)) {
      try {
        if (!call.listener.closed) {
          call.work.run();
        }
      } catch (Throwable e) {
        String message =
            Masking.scrub(
                String.valueOf(e.getMessage()),
                call.event.before(),
                call.event.after(),
                engine.snapshot());
        engine
            .log()
            .warn(
                Inert.line(call.listener.name + " threw " + Threads.describe(e) + ": " + message));
      }
    }
  }

  private synchronized @Nullable Call next(@Nullable Listener last) {
    if (last != null && last.backlog != null) {
      Call behind = last.backlog.pollFirst();
      last.backlog = behind == null ? null : last.backlog;
      return behind;
    }
    running = null;
    for (long idleUntil = System.nanoTime() + IDLE_MILLIS * 1_000_000; ; ) {
      Call call = waiting.pollFirst();
      if (call != null && call.listener.backlog != null) {
        addBounded(call.listener.backlog, call, MOST_BEHIND_A_HANG);
      } else if (call != null) {
        running = call;
        runningSince = engine.scheduler().now();
        return call;
      } else if (System.nanoTime() - idleUntil >= 0) {
        worker = null;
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
      engine
          .log()
          .warn(Inert.line(hung.name + " has run for over 2 s; the others go on without it"));
    }
  }

  private synchronized @Nullable Listener leaveBehindIfHung() {
    long now = engine.scheduler().now();
    Listener hung = running != null && now - runningSince >= PATIENCE ? running.listener : null;
    if (hung != null) {
      hung.backlog = new ArrayDeque<>();
      running = null;
      startWorker();
    }
    isWatched = running != null || !waiting.isEmpty();
    if (isWatched) {
      engine.scheduler().at(now + PATIENCE / 4, this::lookForHang);
    }
    return hung;
  }
}
