package dev.lamina.runtime.internal.watch;

import dev.lamina.runtime.internal.text.Log;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The one thread that waits for the outside: for file events, and between those for whatever has to
 * be looked for. It never takes the engine's lock, so an operator gets in while a reload is stuck.
 */
public final class EventThread extends Worker {
  /** Waking up is most of what an idle agent costs. */
  private static final long PAUSE = 750_000_000L;

  private static final long PAUSE_IN_A_HURRY = 50_000_000L;
  private static final long LENGTH_OF_A_HURRY = 10_000_000_000L;

  private volatile @Nullable FileEvents<?> events;
  private volatile @Nullable BooleanSupplier look;
  private volatile String name = "lamina-watcher";
  private volatile long hurriesUntil = System.nanoTime();
  private long lookedAt = System.nanoTime();
  private @Nullable Thread thread;

  public EventThread(Log log) {
    super("waiting for file events and operators", log);
  }

  /**
   * Runs a quick check at least once a second, for as long as it returns true.
   *
   * @param threadName what the thread is called from now on
   */
  public void repeat(String threadName, BooleanSupplier check) {
    name = threadName;
    look = check;
    wake();
  }

  /** Checks often for a while, because what it looks for is about to appear. */
  public synchronized void hurry() {
    hurriesUntil = System.nanoTime() + LENGTH_OF_A_HURRY;
    if (thread != null) {
      // Nothing else ends a wait for file events.
      thread.interrupt();
    }
  }

  void drain(FileEvents<?> source) {
    events = source;
    wake();
  }

  private synchronized void wake() {
    if (thread == null) {
      Thread started = Threads.daemon(name, this);
      started.start();
      thread = started;
    } else {
      LockSupport.unpark(thread);
    }
  }

  @Override
  protected boolean step() {
    long now = System.nanoTime();
    long wait = lookedAt + (now - hurriesUntil < 0 ? PAUSE_IN_A_HURRY : PAUSE) - now;
    FileEvents<?> source = events;
    if (wait <= 0) {
      // The time moves on first, so that a check that keeps failing leaves room for the events.
      lookedAt = now;
      lookOnce();
    } else if (source == null) {
      LockSupport.parkNanos(wait);
      boolean unused = Thread.interrupted();
    } else if (!source.dispatchNext(wait)) {
      events = null;
    }
    return hasWork();
  }

  private void lookOnce() {
    BooleanSupplier check = look;
    // The system learns of a new name only from the thread itself.
    if (!Thread.currentThread().getName().equals(name)) {
      Thread.currentThread().setName(name);
    }
    if (check != null && !check.getAsBoolean()) {
      look = null;
    }
  }

  private synchronized boolean hasWork() {
    thread = events == null && look == null ? null : thread;
    return thread != null;
  }
}
