package dev.lamina.runtime.internal.reload;

import dev.lamina.runtime.internal.watch.Scheduler;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Begins to watch the sources once the app's start is over, and only then makes the {@link
 * Reloader}. So short programs never pay for a watch service, and a large app does not share its
 * cores with it while it starts. Nothing is missed, since watching begins with a look at each file.
 */
public final class DelayedWatch implements Runnable {
  private static final long PAUSE = 200_000_000L;
  private static final long LONGEST_DELAY = 5_000_000_000L;

  /** An app that loads so many classes within one pause is still starting. */
  public static final int CLASSES_OF_A_START = 20;

  private final AtomicLong classes = new AtomicLong();
  private final Scheduler clock;
  private final Supplier<Reloader> factory;
  private @Nullable Reloader reloader;
  private boolean isClosed;
  private volatile long waitsUntil;
  private long classesAtLastRun;

  public DelayedWatch(Scheduler clock, Supplier<Reloader> factory) {
    this.clock = clock;
    this.factory = factory;
  }

  /** Has the sources watched a little after the app has started. */
  public void start() {
    waitsUntil = clock.now() + LONGEST_DELAY;
    clock.at(clock.now() + PAUSE, this);
  }

  /** Takes a sign that the app may still be starting. */
  public void appLoadsClass() {
    classes.incrementAndGet();
  }

  public long classesLoaded() {
    return classes.get();
  }

  /** Has the sources watched that there are now, and no longer those that have gone. */
  public void sourcesChanged() {
    clock.at(clock.now(), this::watchNow);
  }

  /** This is for the loop alone. */
  @Override
  public void run() {
    long earlier = classesAtLastRun;
    classesAtLastRun = classes.get();
    if (classesAtLastRun - earlier >= CLASSES_OF_A_START && clock.now() < waitsUntil) {
      clock.at(clock.now() + PAUSE, this);
    } else {
      watchNow();
    }
  }

  private void watchNow() {
    Reloader open = reloaderUnlessClosed();
    if (open != null) {
      open.watchSources();
    }
  }

  private synchronized @Nullable Reloader reloaderUnlessClosed() {
    if (reloader == null && !isClosed) {
      reloader = factory.get();
    }
    return isClosed ? null : reloader;
  }

  public synchronized void close() {
    isClosed = true;
    if (reloader != null) {
      reloader.close();
    }
  }
}
