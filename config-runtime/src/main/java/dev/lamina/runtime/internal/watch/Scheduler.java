package dev.lamina.runtime.internal.watch;

/** The clock, and a way to run work later. Tests pass in a fake. */
public interface Scheduler extends AutoCloseable {
  /** Returns nanoseconds that never go back and start near zero. */
  long now();

  /** Runs a task at or after a time. Tasks run one at a time. */
  void at(long time, Runnable task);

  @Override
  void close();
}
