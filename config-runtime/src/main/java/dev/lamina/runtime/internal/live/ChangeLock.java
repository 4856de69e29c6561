package dev.lamina.runtime.internal.live;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;

/** How long a caller waits for another change to finish. */
final class ChangeLock {
  private static final int SECONDS = 30;

  private ChangeLock() {}

  /** Takes the lock even on an interrupted thread, which stays interrupted. */
  static void lock(Lock lock) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(SECONDS);
    boolean interrupted = false;
    try {
      while (true) {
        try {
          if (lock.tryLock(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
            return;
          }
          throw new IllegalArgumentException(
              "another change has been running for "
                  + SECONDS
                  + " s; take a thread dump, and look for an options constructor that blocks");
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
