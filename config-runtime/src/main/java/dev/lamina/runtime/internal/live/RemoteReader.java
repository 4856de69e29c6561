package dev.lamina.runtime.internal.live;

import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.source.Reading;
import dev.lamina.runtime.internal.store.Backoff;
import dev.lamina.runtime.internal.store.BuiltInStore;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.watch.ExitHook;
import dev.lamina.runtime.internal.watch.StackTraces;
import dev.lamina.runtime.internal.watch.Threads;
import dev.lamina.runtime.internal.watch.Worker;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads one remote source on a thread of its own, so that a slow store delays nothing else. */
final class RemoteReader extends Worker {
  private static final String DEADLINE_KEY = "Lamina:StartTimeout";

  /** A wake-up cuts a backoff short, but not so short that it could hammer a failing store. */
  private static final long LEAST_BACKOFF_MILLIS = 1000;

  private final SourceVersions slot;
  private final Engine engine;
  private final SourceContext context;
  private final @Nullable RemoteCache cache;
  private final boolean watches;
  private final Backoff backoff = new Backoff();
  private final Semaphore wakeUps = new Semaphore(0);
  private final CountDownLatch answered = new CountDownLatch(1);
  private final long startedAt = System.nanoTime();

  /** A thread that waits on a socket would delay the JVM's exit by 300 ms. */
  private final ExitHook onExit = new ExitHook("lamina-store-close", this::exit);

  private volatile @Nullable Reading latest;
  private volatile boolean startIsWaiting = true;
  private volatile boolean servingCache;
  private volatile boolean readAgain;
  private volatile boolean exiting;
  private boolean subscribed;

  RemoteReader(SourceVersions slot, Engine engine, SourceContext context) {
    super("reading " + slot.source.name(), engine.log());
    this.slot = slot;
    this.engine = engine;
    this.context = context;
    this.watches = engine.options().isOn(Option.WATCH);
    Path state = engine.options().path(Option.STATE);
    this.cache = state == null ? null : new RemoteCache(slot, engine, state);
  }

  void start() {
    if (cache != null) {
      engine.rules.secrets().onDeclared(this::secretsChanged);
    }
    Thread thread = Threads.daemon("lamina-store", this);
    // An extension's libraries look for their own parts through this loader.
    thread.setContextClassLoader(slot.source.getClass().getClassLoader());
    thread.start();
    boolean unused = onExit.add();
  }

  private void exit() {
    exiting = true;
    try {
      writeCache();
      slot.source.close();
    } catch (RuntimeException e) {
      // The process ends anyway.
    }
  }

  private boolean isClosed() {
    return exiting || engine.isClosed();
  }

  /** Waits until the deadline for the store's answer, and offers that or else the cache. */
  void awaitFirst() {
    slot.offer(firstReading());
    List<Layer> cached =
        cache != null && slot.seen.state() == Reading.State.DOWN ? cache.load() : null;
    if (cached != null) {
      servingCache = true;
      slot.offer = cached;
    }
  }

  private Reading firstReading() {
    String silent = "the start was interrupted";
    try {
      Duration deadline = context.duration(DEADLINE_KEY, Duration.ofSeconds(10));
      long left = deadline.toNanos() - (System.nanoTime() - startedAt);
      boolean unused = answered.await(left, TimeUnit.NANOSECONDS);
      silent = "no answer in " + Durations.format(deadline);
    } catch (IllegalArgumentException e) {
      return Reading.failed(slot.source.name(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      startIsWaiting = false;
    }
    Reading first = latest;
    String remedy = "; check the address, or raise " + DEADLINE_KEY;
    return first != null
        ? first
        : Reading.failed(slot.source.name(), new IOException(silent + remedy));
  }

  @Override
  protected boolean step() {
    try {
      if (!isClosed()) {
        readAndWait();
      }
    } catch (RuntimeException | Error e) {
      // The last reading may not have been delivered.
      readAgain = true;
      String remedy =
          e instanceof OutOfMemoryError ? "; it is tried again" : "; check its provider";
      deliver(
          Reading.failed(
              slot.source.name(),
              new IOException("failed with " + StackTraces.describe(e) + remedy)));
      pause(backoff.next().toMillis(), LEAST_BACKOFF_MILLIS);
    }
    return !isClosed();
  }

  private void readAndWait() {
    Reading reading = readIfChanged();
    if (reading != null) {
      deliver(reading);
    } else {
      slot.lastSuccess = System.currentTimeMillis();
    }
    if (watches && !subscribed && !isClosed()) {
      slot.source.watch(this::wake);
      subscribed = true;
    }
    if (reading != null && reading.state() == Reading.State.DOWN) {
      pause(backoff.next().toMillis(), LEAST_BACKOFF_MILLIS);
    } else {
      backoff.reset();
      pause(pollMillis(), 0);
    }
  }

  /** Varies by a tenth, so that a fleet that starts together does not poll together. */
  private long pollMillis() {
    Optional<Duration> interval = watches ? slot.source.pollInterval() : Optional.empty();
    double jitter = ThreadLocalRandom.current().nextDouble(0.9, 1.1);
    return interval
        .map(every -> Math.max(1, (long) (every.toMillis() * jitter)))
        .orElse(Long.MAX_VALUE);
  }

  private @Nullable Reading readIfChanged() {
    Reading last = latest;
    boolean mustRead = readAgain || last == null || last.state() != Reading.State.READ;
    readAgain = false;
    try {
      return mustRead || slot.source.changed() ? slot.read() : null;
    } catch (IOException e) {
      return Reading.failed(slot.source.name(), e);
    }
  }

  private void deliver(Reading reading) {
    latest = reading;
    if (reading.state() != Reading.State.DOWN) {
      answered.countDown();
    } else if (startIsWaiting) {
      // The start holds the lock. Keep trying until its deadline.
      return;
    }
    engine.runLocked(
        () -> {
          if (!isClosed()) {
            servingCache = servingCache && reading.state() == Reading.State.DOWN;
            slot.offer(reading);
            engine.settle();
          }
        });
  }

  /** Waits, and writes the cache meanwhile. After a wake-up, the shorter time counts. */
  private void pause(long millis, long millisIfWoken) {
    long start = System.nanoTime();
    while (!isClosed()) {
      wakeUps.drainPermits();
      writeCache();
      long waited = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
      long left = (readAgain ? Math.min(millis, millisIfWoken) : millis) - waited;
      if (left <= 0 || isClosed()) {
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
      cache.keep(layers);
      wakeUps.release();
    }
  }

  private void secretsChanged() {
    if (cache != null) {
      cache.secretsChanged();
      wakeUps.release();
    }
  }

  void writeCache() {
    if (cache != null) {
      cache.flush();
    }
  }

  /** Asks for a read as soon as may be. */
  void wake() {
    readAgain = true;
    wakeUps.release();
  }

  List<Fault> problems() {
    List<Fault> problems = new ArrayList<>(cache == null ? List.of() : cache.warnings());
    problems.addAll(BuiltInStore.warningsOf(slot.source));
    addProblems(problems);
    return problems;
  }

  boolean isServingCache() {
    return servingCache;
  }

  void close() {
    wakeUps.release();
    writeCache();
    onExit.remove();
  }
}
