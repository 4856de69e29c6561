package dev.lamina.runtime.internal.watch;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.text.ProblemSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The work of a thread that must not end by accident. Whatever a step throws, the next one follows
 * after a pause, and the failure is a problem until a step succeeds.
 */
public abstract class Worker implements Runnable, ProblemSource {
  private static final long PAUSE_MILLIS = 100;

  private final String job;
  private final Log log;
  private volatile @Nullable Throwable failure;
  private volatile String lastLogged = "";

  /**
   * Creates the work, but no thread.
   *
   * @param job what stands still while it fails, such as "reloading"
   */
  protected Worker(String job, Log log) {
    this.job = job;
    this.log = log;
  }

  /** Waits for work and does it. Returns false when the thread is to end. */
  protected abstract boolean step();

  @Override
  public final void run() {
    Throwable thrown = null;
    while (true) {
      try {
        if (thrown != null) {
          Throwable last = thrown;
          thrown = null;
          Thread.sleep(PAUSE_MILLIS);
          logOnce(last);
        }
        boolean goesOn = step();
        succeeded();
        if (!goesOn) {
          return;
        }
      } catch (InterruptedException e) {
        // Some containers interrupt every thread that they don't know.
      } catch (Throwable e) {
        // With a full heap, even the first call of a method can throw. So nothing is called here.
        thrown = e;
        failure = e;
      }
    }
  }

  /** Ends the problem. A step calls this itself before it waits for long. */
  protected final void succeeded() {
    failure = null;
  }

  /** A full heap is the app's own news, and mends itself or ends the app. */
  private void logOnce(Throwable thrown) {
    if (!(thrown instanceof OutOfMemoryError)) {
      String line = problem(thrown).toString();
      if (!line.equals(lastLogged)) {
        lastLogged = line;
        log.warn(line);
      }
    }
  }

  /** Returns what keeps the work from being done at present. */
  protected @Nullable Throwable failure() {
    return failure;
  }

  @Override
  public final void addProblems(List<Fault> problems) {
    Throwable thrown = failure();
    if (thrown != null) {
      problems.add(problem(thrown));
    }
  }

  private Fault problem(Throwable thrown) {
    String cause =
        thrown instanceof OutOfMemoryError
            ? "the JVM ran out of memory"
            : "internal error, please report it: " + StackTraces.describe(thrown);
    return Fault.error("", "", job + " has failed, and is tried again; " + cause);
  }
}
