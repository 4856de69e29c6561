package dev.lamina.runtime.internal.watch;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.ProblemSource;
import java.util.List;

/** The clock, and a way to run work later. Tests pass in a fake. */
public interface Scheduler extends ProblemSource, AutoCloseable {
  /** Returns nanoseconds that never go back and start near zero. */
  long now();

  /**
   * Runs a task at or after a time. Tasks run one at a time. One that throws runs again later, so
   * it must be safe to repeat from any point.
   */
  void at(long time, Runnable task);

  /** Adds a problem if a task is waiting to run again. */
  @Override
  default void addProblems(List<Fault> problems) {}

  @Override
  void close();
}
