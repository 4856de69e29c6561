package dev.lamina.runtime;

import static org.awaitility.Awaitility.await;

import dev.lamina.runtime.internal.watch.Scheduler;
import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;

/** A clock that moves only when told to, and runs what is due on the test's thread. */
final class FakeScheduler implements Scheduler {
  private record Timed(long time, long order, Runnable task) {}

  private final PriorityQueue<Timed> tasks =
      new PriorityQueue<>(Comparator.comparingLong(Timed::time).thenComparingLong(Timed::order));
  private volatile long now;
  private long added;

  @Override
  public long now() {
    return now;
  }

  @Override
  public synchronized void at(long time, Runnable task) {
    tasks.add(new Timed(time, added++, task));
  }

  void advance(Duration duration) {
    long end = now + duration.toNanos();
    for (Timed next; (next = takeIfDue(end)) != null; ) {
      moveTo(next.time);
      next.task.run();
    }
    moveTo(end);
  }

  /** Listeners run on a real thread. If time raced past one at work, it would seem to hang. */
  private void moveTo(long time) {
    if (time > now) {
      if (isAListenerAtWork()) {
        await().until(() -> !isAListenerAtWork());
      }
      now = time;
    }
  }

  private static boolean isAListenerAtWork() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("lamina-listeners"))
        .map(Thread::getState)
        .anyMatch(state -> state == Thread.State.RUNNABLE || state == Thread.State.BLOCKED);
  }

  private synchronized Timed takeIfDue(long end) {
    return !tasks.isEmpty() && tasks.peek().time <= end ? tasks.poll() : null;
  }

  @Override
  public synchronized void close() {
    tasks.clear();
  }
}
