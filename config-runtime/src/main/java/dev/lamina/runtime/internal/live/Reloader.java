package dev.lamina.runtime.internal.live;

import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.watch.Debounce;
import dev.lamina.runtime.internal.watch.FileEvents;
import dev.lamina.runtime.internal.watch.Scheduler;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides when local sources are read again: after events or a poll, once they have gone quiet. */
final class Reloader implements Runnable {
  /** Short programs end before this, and never pay for a watch service. Nothing is missed. */
  private static final long START_DELAY = 200_000_000L;

  /** How long a file may be missing or empty before that is believed. */
  private static final long GRACE = 1_000_000_000L;

  private static final class Watched {
    final SourceGroup feed;
    final Debounce debounce;

    /** Whether only polling saw the change, so that nothing vouches for a quiet time. */
    volatile boolean isUnconfirmed;

    boolean isStarted;

    Watched(SourceGroup feed, Debounce debounce) {
      this.feed = feed;
      this.debounce = debounce;
    }
  }

  private final Engine engine;
  private final Scheduler clock;
  private List<Watched> all = List.of();
  private @Nullable FileEvents<Watched> events;

  Reloader(Engine engine) {
    this.engine = engine;
    this.clock = engine.scheduler();
    for (SourceGroup feed : engine.feeds.all) {
      if (feed.set.canChange()) {
        clock.at(clock.now() + START_DELAY, this);
        return;
      }
    }
  }

  /** Starts, on the loop. */
  @Override
  public void run() {
    if (all.isEmpty()) {
      all = watchedFeeds();
    }
    // Polling is set up first, since it needs no file events. It runs once they are watched.
    for (Watched watched : all) {
      if (!watched.isStarted) {
        watched.feed.slots.forEach(slot -> subscribe(slot, watched));
        clock.at(clock.now(), () -> poll(watched));
        watched.isStarted = true;
      }
    }
    engine.runLocked(this::watchFiles);
  }

  private List<Watched> watchedFeeds() {
    long quiet = engine.options().duration(Option.DEBOUNCE).toNanos();
    List<Watched> watched = new ArrayList<>();
    for (SourceGroup feed : engine.feeds.all) {
      if (feed.set.canChange() && feed.slots.stream().allMatch(slot -> slot.remote == null)) {
        watched.add(new Watched(feed, new Debounce(quiet)));
      }
    }
    return watched;
  }

  private void subscribe(SourceVersions slot, Watched watched) {
    try {
      slot.source.watch(() -> touch(List.of(watched), false));
    } catch (Exception | Error e) {
      engine.report(
          Fault.error(slot.source.name(), "", "can't be watched: " + StackTraces.describe(e)));
    }
  }

  /** Returns whether anything new is watched. */
  private synchronized boolean watchFiles() {
    List<FileEvents.Interest<Watched>> interests =
        all.stream()
            .map(watched -> new FileEvents.Interest<>(watched, watched.feed.set.paths()))
            .filter(interest -> !interest.paths().isEmpty())
            .toList();
    if (events == null
        && !interests.isEmpty()
        && engine.setup.hasFileEvents
        && !engine.isClosed()) {
      events =
          FileEvents.start(
              engine.lookout(),
              (watched, name) -> watched.feed.set.concerns(name),
              changed -> touch(changed, false),
              engine.log());
    }
    return events != null && events.watch(interests);
  }

  /** It goes by the state of things, and so also picks up whatever a full heap has interrupted. */
  private void lookAt(Watched watched) {
    if (watched.debounce.isPending()) {
      if (watched.debounce.due() + GRACE < clock.now()) {
        reloadQuietOnes(List.of(watched));
      }
    } else if (watched.feed.look() || watched.feed.hasUnofferedReading()) {
      touch(List.of(watched), true);
    }
    if (engine.isCutShort()) {
      engine.settle();
    }
  }

  private void poll(Watched watched) {
    engine.runLocked(() -> lookAt(watched));
    Duration interval =
        watched.feed.set.paths().isEmpty() ? null : engine.options().duration(Option.POLL);
    for (SourceVersions slot : watched.feed.slots) {
      interval = slot.source.pollInterval().orElse(interval);
    }
    if (interval != null) {
      clock.at(clock.now() + Math.max(1_000_000, interval.toNanos()), () -> poll(watched));
    }
  }

  /** Sources that changed together get one time, and so become one change. */
  private void touch(Collection<Watched> changed, boolean byPolling) {
    long now = clock.now();
    long due = -1;
    for (Watched watched : changed) {
      watched.isUnconfirmed = byPolling;
      due = watched.debounce.touch(now) ? watched.debounce.due() : due;
    }
    if (due >= 0) {
      clock.at(due, () -> engine.runLocked(() -> reloadQuietOnes(changed)));
    }
  }

  private void reloadQuietOnes(Collection<Watched> waiting) {
    long now = clock.now();
    List<Watched> busy = new ArrayList<>();
    List<Watched> quiet = new ArrayList<>();
    for (Watched watched : all) {
      boolean isDue = watched.debounce.isPending() && watched.debounce.due() <= now;
      if (isDue && isQuiet(watched, now)) {
        quiet.add(watched);
      } else if (waiting.contains(watched) && watched.debounce.isPending()) {
        busy.add(watched);
      }
    }
    busy.forEach(
        one ->
            clock.at(
                one.debounce.due(), () -> engine.runLocked(() -> reloadQuietOnes(List.of(one)))));
    if (!quiet.isEmpty() || engine.isCutShort()) {
      quiet.forEach(watched -> offer(watched, now));
      engine.settle();
      if (watchFiles()) {
        all.forEach(this::lookAt);
      }
    }
  }

  private boolean isQuiet(Watched watched, long now) {
    if (watched.feed.look() && watched.isUnconfirmed) {
      watched.debounce.touch(now);
    }
    // An event during the read has moved the time on, unless the wait has reached its bound.
    return watched.debounce.expire(now);
  }

  private void offer(Watched watched, long now) {
    for (SourceVersions slot : watched.feed.slots) {
      if (!slot.hasUnofferedReading() || !slot.wouldBeEmptied()) {
        slot.emptySince = -1;
      } else if (slot.emptySince < 0) {
        slot.emptySince = now;
        clock.at(now + GRACE, () -> touch(List.of(watched), true));
      }
      if (slot.hasUnofferedReading() && (slot.emptySince < 0 || now - slot.emptySince >= GRACE)) {
        slot.emptySince = -1;
        slot.offer(slot.seen);
      }
    }
  }

  synchronized void close() {
    if (events != null) {
      events.close();
    }
  }
}
