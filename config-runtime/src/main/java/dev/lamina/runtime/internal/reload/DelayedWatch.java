package dev.lamina.runtime.internal.reload;

import dev.lamina.runtime.internal.watch.Scheduler;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the {@link Reloader} only once watching is due, so that no start loads its classes. */
public final class DelayedWatch implements Runnable {
  /** Short programs end before this, and never pay for a watch service. Nothing is missed. */
  private static final long START_DELAY = 200_000_000L;

  private final Scheduler clock;
  private final Supplier<Reloader> factory;
  private @Nullable Reloader reloader;
  private boolean isClosed;

  public DelayedWatch(Scheduler clock, Supplier<Reloader> factory) {
    this.clock = clock;
    this.factory = factory;
  }

  /** Has the sources watched a little after the start. */
  public void start() {
    clock.at(clock.now() + START_DELAY, this);
  }

  /** Has the sources watched that there are now, and no longer those that have gone. */
  public void sourcesChanged() {
    clock.at(clock.now(), this);
  }

  /** This is for the loop alone. */
  @Override
  public void run() {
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
