package dev.lamina.runtime.internal.commit;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

/** How an outside caller waits for the committer's lock. */
final class ChangeLock {
  private static final int SECONDS = 30;

  private ChangeLock() {}

  /** Takes the lock even on an interrupted thread, which stays interrupted. */
  static void acquireOrRefuse(ReentrantLock lock) {
    if (lock.isHeldByCurrentThread()) {
      throw new IllegalArgumentException(
          "the configuration can't be changed while a value is being bound; do it in a listener");
    }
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
