package dev.lamina.runtime.internal.reload;

import dev.lamina.runtime.internal.commit.Committer;
import dev.lamina.runtime.internal.commit.Retries;
import dev.lamina.runtime.internal.notify.Problems;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.watch.Debounce;
import dev.lamina.runtime.internal.watch.EarlyInitialization;
import dev.lamina.runtime.internal.watch.EventThread;
import dev.lamina.runtime.internal.watch.FileEvents;
import dev.lamina.runtime.internal.watch.Scheduler;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides when local sources are read again: after events or a poll, once they have gone quiet. */
public final class Reloader {
  /** How long a file may be missing or empty before that is believed. */
  private static final long GRACE = 1_000_000_000L;

  private static final class Watched {
    final SourceGroup group;
    final Debounce debounce;

    /** Whether only polling saw the change, so that nothing vouches for a quiet time. */
    volatile boolean isUnconfirmed;

    boolean isStarted;

    Watched(SourceGroup group, Debounce debounce) {
      this.group = group;
      this.debounce = debounce;
    }
  }

  private final LoadedSources sources;
  private final Committer committer;
  private final Retries retries;
  private final Problems problems;
  private final Options options;
  private final Scheduler clock;
  private final @Nullable EventThread eventThread;
  private final Log log;
  private boolean closed;
  private List<Watched> all = List.of();
  private @Nullable FileEvents<Watched> events;

  /**
   * Watches nothing yet.
   *
   * @param eventThread null to go by polling alone
   */
  public Reloader(
      LoadedSources sources,
      Committer committer,
      Retries retries,
      Problems problems,
      Options options,
      Scheduler clock,
      @Nullable EventThread eventThread,
      Log log) {
    this.sources = sources;
    this.committer = committer;
    this.retries = retries;
    this.problems = problems;
    this.options = options;
    this.clock = clock;
    this.eventThread = eventThread;
    this.log = log;
  }

  /** Watches the sources that there are now, and no others. It must be called on the loop. */
  public void watchSources() {
    EarlyInitialization.run();
    all = watchedGroups();
    // Polling is set up first, since it needs no file events. It runs once they are watched.
    for (Watched watched : all) {
      if (!watched.isStarted) {
        for (SourceVersions versions : watched.group.members()) {
          subscribe(versions, watched);
        }
        clock.at(clock.now(), () -> poll(watched));
        watched.isStarted = true;
      }
    }
    committer.runLocked(this::watchFiles);
  }

  private List<Watched> watchedGroups() {
    List<Watched> watched = new ArrayList<>();
    for (SourceGroup group : sources.groups()) {
      if (group.set().canChange() && !group.hasRemote()) {
        watched.add(watchedOf(group));
      }
    }
    return watched;
  }

  private Watched watchedOf(SourceGroup group) {
    for (Watched known : all) {
      if (known.group == group) {
        return known;
      }
    }
    return new Watched(group, new Debounce(options.duration(Option.DEBOUNCE).toNanos()));
  }

  private void subscribe(SourceVersions versions, Watched watched) {
    try {
      versions.source().watch(() -> touch(List.of(watched), false));
    } catch (Exception | Error e) {
      problems.report(
          Fault.error(
              versions.source().name(), "", "can't be watched: " + StackTraces.describe(e)));
    }
  }

  /** Returns whether anything new is watched. */
  private synchronized boolean watchFiles() {
    List<FileEvents.Interest<Watched>> interests = new ArrayList<>();
    for (Watched watched : all) {
      List<Path> paths = watched.group.set().paths();
      if (!paths.isEmpty()) {
        interests.add(new FileEvents.Interest<>(watched, paths));
      }
    }
    if (events == null && !interests.isEmpty() && eventThread != null && !closed) {
      events =
          FileEvents.start(
              eventThread,
              (watched, name) -> watched.group.set().concerns(name),
              changed -> touch(changed, false),
              log);
    }
    return events != null && events.watch(interests);
  }

  /** It goes by the state of things, and so also picks up whatever a full heap has interrupted. */
  private void lookAt(Watched watched) {
    if (watched.debounce.isPending()) {
      if (watched.debounce.due() + GRACE < clock.now()) {
        reloadQuietOnes(List.of(watched));
      }
    } else if (watched.group.look() || watched.group.hasUnofferedReading()) {
      touch(List.of(watched), true);
    }
    if (committer.isCutShort()) {
      retries.commitWaiting();
    }
  }

  private void poll(Watched watched) {
    if (!all.contains(watched)) {
      return;
    }
    committer.runLocked(() -> lookAt(watched));
    Duration interval =
        watched.group.set().paths().isEmpty() ? null : options.duration(Option.POLL);
    for (SourceVersions versions : watched.group.members()) {
      interval = versions.source().pollInterval().orElse(interval);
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
      clock.at(due, () -> committer.runLocked(() -> reloadQuietOnes(changed)));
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
                one.debounce.due(),
                () -> committer.runLocked(() -> reloadQuietOnes(List.of(one)))));
    if (!quiet.isEmpty() || committer.isCutShort()) {
      quiet.forEach(watched -> offer(watched, now));
      retries.commitWaiting();
      if (watchFiles()) {
        all.forEach(this::lookAt);
      }
    }
  }

  private boolean isQuiet(Watched watched, long now) {
    if (watched.group.look() && watched.isUnconfirmed) {
      watched.debounce.touch(now);
    }
    // An event during the read has moved the time on, unless the wait has reached its bound.
    return watched.debounce.expire(now);
  }

  private void offer(Watched watched, long now) {
    for (SourceVersions versions : watched.group.members()) {
      long emptySince = versions.noteIfEmptied(now);
      if (emptySince == now) {
        clock.at(now + GRACE, () -> touch(List.of(watched), true));
      } else if (versions.hasUnofferedReading() && (emptySince < 0 || now - emptySince >= GRACE)) {
        versions.offerLastLook();
      }
    }
  }

  public synchronized void close() {
    closed = true;
    if (events != null) {
      events.close();
    }
  }
}
