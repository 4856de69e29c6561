package dev.lamina.runtime.internal.watch;

import dev.lamina.runtime.internal.text.Log;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one thread for timed work. It starts with the first task. The JDK's scheduled executor would
 * load some forty classes before main.
 */
public final class Loop extends Worker implements Scheduler {
  private static final long FIRST_RETRY = 250_000_000L;
  private static final long LONGEST_RETRY = 16 * FIRST_RETRY;

  /** It stays in the list until it has succeeded, since adding it again could need memory. */
  private static final class Timed {
    final Runnable task;
    long time;
    long retryDelay = FIRST_RETRY;
    @Nullable Throwable failure;

    Timed(long time, Runnable task) {
      this.time = time;
      this.task = task;
    }
  }

  private final long origin = System.nanoTime();

  /** In the order of their arrival. There are only ever a few. */
  private final List<Timed> tasks = new ArrayList<>();

  private boolean started;
  private boolean closed;

  public Loop(Log log) {
    super("reloading or expiry", log);
  }

  @Override
  public long now() {
    return System.nanoTime() - origin;
  }

  @Override
  public synchronized void at(long time, Runnable task) {
    if (closed) {
      return;
    }
    if (!started) {
      Threads.daemon("lamina-loop", this).start();
      started = true;
    }
    tasks.add(new Timed(time, task));
    notifyAll();
  }

  @Override
  protected boolean step() {
    Timed due = awaitDue();
    if (due == null) {
      return false;
    }
    try {
      due.task.run();
    } catch (Throwable e) {
      synchronized (this) {
        due.failure = e;
      }
      throw e;
    }
    synchronized (this) {
      tasks.remove(due);
    }
    return true;
  }

  /** Returns the earliest task once it is due, already postponed in case that it fails. */
  private synchronized @Nullable Timed awaitDue() {
    while (!closed) {
      Timed first = null;
      for (int i = 0; i < tasks.size(); i++) {
        first = first == null || tasks.get(i).time < first.time ? tasks.get(i) : first;
      }
      long wait = first == null ? Long.MAX_VALUE : first.time - now();
      if (first != null && wait <= 0) {
        first.time = now() + first.retryDelay;
        first.retryDelay = Math.min(2 * first.retryDelay, LONGEST_RETRY);
        return first;
      }
      try {
        wait(wait / 1_000_000, (int) (wait % 1_000_000));
      } catch (InterruptedException e) {
        // Some containers interrupt every thread that they don't know. Only close() ends this one.
      }
    }
    return null;
  }

  @Override
  protected synchronized @Nullable Throwable failure() {
    for (Timed timed : tasks) {
      if (timed.failure != null) {
        return timed.failure;
      }
    }
    return null;
  }

  @Override
  public synchronized void close() {
    closed = true;
    tasks.clear();
    notifyAll();
  }
}
