package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;

/**
 * When overrides run out. It may hold times of overrides that were refused or replaced, so each is
 * checked against the overrides in effect. The committer's lock guards it.
 */
final class Expiries {
  private record Expiry(long time, Key key) {}

  private final Scheduler scheduler;
  private final Runnable whenDue;
  private final Queue<Expiry> pending = new PriorityQueue<>(Comparator.comparingLong(Expiry::time));

  /** Those whose time has come. One stays here for as long as its removal is refused. */
  private final Set<Expiry> due = new LinkedHashSet<>();

  private long timerAt = OverrideEntry.NEVER;

  Expiries(Scheduler scheduler, Runnable whenDue) {
    this.scheduler = scheduler;
    this.whenDue = whenDue;
  }

  /** Call it before the override is published, so that no failure can leave it without an end. */
  void add(OverrideEntry override, OverrideSet inEffect) {
    if (pending.size() > 64 + 2 * inEffect.size()) {
      pending.removeIf(expiry -> !holds(expiry, inEffect));
    }
    pending.add(new Expiry(override.expiresAt(), override.key()));
    setTimer(override.expiresAt());
  }

  /** Returns the keys of the overrides that have run out, and sets the timer for the next. */
  List<Key> due(OverrideSet inEffect) {
    long now = scheduler.now();
    Expiry first;
    while ((first = pending.peek()) != null && first.time <= now) {
      due.add(first);
      pending.remove();
    }
    timerAt = timerAt <= now ? OverrideEntry.NEVER : timerAt;
    if (first != null) {
      setTimer(first.time);
    }
    due.removeIf(expiry -> !holds(expiry, inEffect));
    return due.stream().map(Expiry::key).toList();
  }

  private void setTimer(long time) {
    if (time < timerAt) {
      scheduler.at(time, whenDue);
      timerAt = time;
    }
  }

  private static boolean holds(Expiry expiry, OverrideSet inEffect) {
    OverrideEntry override = inEffect.get(expiry.key);
    return override != null && override.expiresAt() == expiry.time;
  }
}
