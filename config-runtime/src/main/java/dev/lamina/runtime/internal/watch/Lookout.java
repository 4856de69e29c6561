package dev.lamina.runtime.internal.watch;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The one thread that waits for the outside: for file events, and between those for whatever has to
 * be looked for. It never takes the engine's lock, so an operator gets in while a reload is stuck.
 */
public final class Lookout implements Runnable {
  private static final long PAUSE = 250_000_000L;

  private volatile @Nullable FileEvents<?> events;
  private volatile @Nullable BooleanSupplier look;
  private volatile String name = "lamina-watcher";
  private @Nullable Thread thread;

  /**
   * Runs a quick check four times a second, for as long as it returns true.
   *
   * @param threadName what the thread is called from now on
   */
  public void repeat(String threadName, BooleanSupplier check) {
    name = threadName;
    look = check;
    wake();
  }

  void drain(FileEvents<?> source) {
    events = source;
    wake();
  }

  private synchronized void wake() {
    if (thread == null) {
      thread = Threads.daemon(name, this);
      thread.start();
    } else {
      LockSupport.unpark(thread);
    }
  }

  @Override
  public void run() {
    long due = System.nanoTime() + PAUSE;
    while (hasWork()) {
      FileEvents<?> source = events;
      if (source == null) {
        LockSupport.parkNanos(due - System.nanoTime());
        // Some containers interrupt every thread that they don't know.
        boolean unused = Thread.interrupted();
      } else if (!source.dispatchNext(due - System.nanoTime())) {
        events = null;
      }
      if (System.nanoTime() - due >= 0) {
        lookOnce();
        due = System.nanoTime() + PAUSE;
      }
    }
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
