package dev.lamina.runtime.internal.watch;

/**
 * Work for when the JVM exits, which can delay that only briefly. The JVM waits for every hook for
 * ever, so the hook only starts the work on another thread, and gives up on it.
 */
public final class ExitHook {
  private static final long LONGEST_WAIT_MILLIS = 300;

  // Both are made in advance, since the heap may be full by then.
  private final Thread hook;
  private final Thread worker;

  public ExitHook(String threadName, Runnable work) {
    worker = Threads.daemon(threadName, work);
    hook = Threads.daemon("lamina-exit", this::runBriefly);
  }

  /** Returns false if the JVM is exiting already. */
  public boolean add() {
    try {
      Runtime.getRuntime().addShutdownHook(hook);
      return true;
    } catch (IllegalStateException exiting) {
      return false;
    }
  }

  public void remove() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException exiting) {
      // The hook runs, and finds its work done.
    }
  }

  private void runBriefly() {
    try {
      worker.start();
      worker.join(LONGEST_WAIT_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
