package dev.lamina.runtime.internal.watch;

import dev.lamina.runtime.internal.text.Log;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one thread for timed work. It starts with the first task. The JDK's scheduled executor would
 * load some forty classes before main.
 */
public final class Loop implements Scheduler, Runnable {
  private record Timed(long time, Runnable task) {}

  private final Log log;
  private final long origin = System.nanoTime();

  /** Earliest first. There are only ever a few. */
  private final List<Timed> tasks = new ArrayList<>();

  private boolean started;
  private boolean closed;

  public Loop(Log log) {
    this.log = log;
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
    int position = tasks.size();
    while (position > 0 && tasks.get(position - 1).time > time) {
      position--;
    }
    tasks.add(position, new Timed(time, task));
    if (!started) {
      Threads.daemon("lamina-loop", this).start();
      started = true;
    }
    notifyAll();
  }

  @Override
  public void run() {
    for (Runnable task; (task = next()) != null; ) {
      try {
        task.run();
      } catch (Throwable e) {
        // Even after running out of memory, the next reload should get its chance.
        log.warn("internal error, please report it: " + Threads.describe(e));
      }
    }
  }

  private synchronized @Nullable Runnable next() {
    while (!closed) {
      long wait = tasks.isEmpty() ? Long.MAX_VALUE : tasks.get(0).time - now();
      if (wait <= 0) {
        return tasks.remove(0).task;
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
  public synchronized void close() {
    closed = true;
    tasks.clear();
    notifyAll();
  }
}
