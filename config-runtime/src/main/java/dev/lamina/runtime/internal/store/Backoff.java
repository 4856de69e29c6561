package dev.lamina.runtime.internal.store;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** Waits that grow with each failure, and are random so that a fleet does not retry in step. */
public final class Backoff {
  private static final long FIRST_MILLIS = 200;
  private static final long LONGEST_MILLIS = 10_000;

  private long ceiling = FIRST_MILLIS;

  /** Returns the wait after one more failure. */
  public Duration next() {
    long millis = ThreadLocalRandom.current().nextLong(ceiling / 2, ceiling + 1);
    ceiling = Math.min(ceiling * 2, LONGEST_MILLIS);
    return Duration.ofMillis(millis);
  }

  public void reset() {
    ceiling = FIRST_MILLIS;
  }
}
