package dev.lamina.runtime.internal.live;

import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.source.Reading;
import dev.lamina.runtime.internal.state.SourceCache;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.Masking;
import dev.lamina.runtime.internal.watch.Threads;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Reads one remote source on a thread of its own, so that a slow store delays nothing else. */
final class RemoteReader {
  private static final String DEADLINE_KEY = "Lamina:StartTimeout";
  private static final long LONGEST_BACKOFF_MILLIS = 10_000;

  private final Slot slot;
  private final Engine engine;
  private final SourceContext context;
  private final @Nullable SourceCache cache;
  private final Semaphore wakeUps = new Semaphore(0);
  private final CountDownLatch answered = new CountDownLatch(1);
  private final AtomicReference<@Nullable List<Layer>> toCache = new AtomicReference<>();
  private final long startedAt = System.nanoTime();
  private volatile @Nullable Reading latest;
  private volatile List<Fault> warnings = List.of();
  private volatile boolean servingCache;
  private volatile boolean readAgain;

  RemoteReader(Slot slot, Engine engine, SourceContext context) {
    this.slot = slot;
    this.engine = engine;
    this.context = context;
    Path state = engine.options().path(Option.STATE);
    String identity = slot.set.identity() + "\n" + engine.environment();
    cache =
        state == null
            ? null
            : new SourceCache(state, engine.options().path(Option.KEY_FILE), identity);
  }

  void start() {
    Threads.daemon("lamina-store", this::run).start();
  }

  /** Waits until the deadline for the store's answer, and offers that or else the cache. */
  void awaitFirst() {
    String name = slot.source.name();
    try {
      Duration deadline = context.duration(DEADLINE_KEY, Duration.ofSeconds(10));
      boolean unused =
          answered.await(startedAt + deadline.toNanos() - System.nanoTime(), TimeUnit.NANOSECONDS);
      Reading first = latest;
      String silent = "no answer in " + Durations.format(deadline) + "; check the address";
      slot.offer(first != null ? first : Reading.failed(name, new IOException(silent)));
    } catch (IllegalArgumentException | InterruptedException e) {
      slot.offer(Reading.failed(name, e));
    }
    if (slot.seen.state() == Reading.State.DOWN) {
      offerCache();
    }
  }

  private void offerCache() {
    LayerBuilder builder = new LayerBuilder(slot.source.name(), Layer.Kind.STORE);
    try {
      if (cache != null && cache.load(builder.root())) {
        servingCache = true;
        slot.offer = builder.layers();
      }
    } catch (IOException | LayerBuilder.Stopped e) {
      warn(e);
    }
  }

  private void run() {
    boolean watches = engine.options().isOn(Option.WATCH);
    boolean subscribed = false;
    for (int failures = 0; !engine.isClosed(); ) {
      Reading reading = readIfChanged();
      if (watches && !subscribed) {
        subscribed = true;
        slot.source.watch(this::wake);
      }
      if (reading != null) {
        deliver(reading);
      } else {
        slot.lastSuccess = System.currentTimeMillis();
      }
      failures = reading != null && reading.state() == Reading.State.DOWN ? failures + 1 : 0;
      long poll =
          slot.source.pollInterval().filter(any -> watches).map(Duration::toMillis).orElse(-1L);
      pause(failures > 0 ? backoff(failures) : poll < 0 ? Long.MAX_VALUE : poll, failures > 0);
    }
  }

  private @Nullable Reading readIfChanged() {
    Reading last = latest;
    boolean mustRead = readAgain || last == null || last.state() != Reading.State.READ;
    readAgain = false;
    try {
      return mustRead || slot.source.changed() ? slot.read() : null;
    } catch (IOException | RuntimeException | LinkageError e) {
      return Reading.failed(slot.source.name(), e);
    }
  }

  private void deliver(Reading reading) {
    latest = reading;
    if (reading.state() != Reading.State.DOWN) {
      answered.countDown();
    } else if (answered.getCount() > 0 && engine.lock.isLocked()) {
      // The start still waits, and holds the lock. Keep trying until its deadline.
      return;
    }
    engine.lock.lock();
    try {
      if (!engine.isClosed()) {
        servingCache &= reading.state() == Reading.State.DOWN;
        slot.offer(reading);
        engine.settle();
      }
    } finally {
      engine.lock.unlock();
    }
  }

  private static long backoff(int failures) {
    long most = Math.min(LONGEST_BACKOFF_MILLIS, 100L << Math.min(failures, 10));
    return ThreadLocalRandom.current().nextLong(most / 2, most + 1);
  }

  /** Waits, writing the cache when asked to. A wake-up ends the wait unless it is a backoff. */
  private void pause(long millis, boolean isBackoff) {
    long start = System.nanoTime();
    while (!engine.isClosed()) {
      writeCache();
      long left = millis - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
      if (left <= 0 || (readAgain && !isBackoff)) {
        return;
      }
      try {
        boolean unused = wakeUps.tryAcquire(left, TimeUnit.MILLISECONDS);
      } catch (InterruptedException e) {
        // Only closing ends this thread.
      }
    }
  }

  /** Only an accepted version is cached, so that a start from the cache is a good one. */
  void accepted(List<Layer> layers) {
    if (cache != null && !servingCache) {
      toCache.set(layers);
      wakeUps.release();
    }
  }

  private void writeCache() {
    List<Layer> layers = toCache.getAndSet(null);
    if (cache == null || layers == null) {
      return;
    }
    try {
      cache.save(
          layers,
          entry ->
              entry.isSecret()
                  || (entry.value() != null
                      && Masking.hides(engine.snapshot().node(entry.key()), entry.value())));
      warnings = List.of();
    } catch (IOException e) {
      warn(e);
    }
    engine.logProblems();
  }

  private void warn(Exception e) {
    warnings = List.of(Fault.warning(slot.source.name(), "", String.valueOf(e.getMessage())));
  }

  /** Asks for a read as soon as may be. */
  void wake() {
    readAgain = true;
    wakeUps.release();
  }

  List<Fault> warnings() {
    return warnings;
  }

  boolean isServingCache() {
    return servingCache;
  }

  void close() {
    wakeUps.release();
  }
}
