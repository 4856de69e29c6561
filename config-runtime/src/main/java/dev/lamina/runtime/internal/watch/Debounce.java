package dev.lamina.runtime.internal.watch;

/** Waits for a quiet time after the last sign of a change, but not for ever. Times are in ns. */
public final class Debounce {
  private static final int MOST_QUIET_TIMES = 30;

  private final long quiet;
  private long first = -1;
  private long last;

  public Debounce(long quiet) {
    this.quiet = quiet;
  }

  /** Notes a sign of change, and returns whether it is the first since the last reset. */
  public synchronized boolean touch(long now) {
    last = now;
    if (first >= 0) {
      return false;
    }
    first = now;
    return true;
  }

  public synchronized boolean isPending() {
    return first >= 0;
  }

  /** Returns when to reload, if nothing more happens. */
  public synchronized long due() {
    return Math.min(last + quiet, first + MOST_QUIET_TIMES * quiet);
  }

  /** Ends the wait if it is over, and returns whether it was. */
  public synchronized boolean expire(long now) {
    boolean isOver = first >= 0 && now >= due();
    first = isOver ? -1 : first;
    return isOver;
  }
}
