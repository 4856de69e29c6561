package dev.lamina.runtime.internal.reload;

import dev.lamina.runtime.internal.commit.Committer;
import dev.lamina.runtime.internal.commit.Retries;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.secrets.SecretKeys;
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
import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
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

  private final SourceVersions versions;
  private final Source source;
  private final Committer committer;
  private final Retries retries;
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

  private volatile boolean readAgain;
  private volatile boolean closed;
  private boolean subscribed;

  RemoteReader(SourceVersions versions, @Nullable RemoteCache cache, RemoteReaders shared) {
    super("reading " + versions.source().name(), shared.log());
    this.versions = versions;
    this.source = versions.source();
    this.cache = cache;
    this.committer = shared.committer();
    this.retries = shared.retries();
    this.context = shared.context();
    this.watches = shared.options().isOn(Option.WATCH);
  }

  void start() {
    if (cache != null) {
      SecretKeys.of(committer.snapshot()).onDeclared(this::secretsChanged);
    }
    Thread thread = Threads.daemon("lamina-store", this);
    // An extension's libraries look for their own parts through this loader.
    thread.setContextClassLoader(source.getClass().getClassLoader());
    thread.start();
    boolean unused = onExit.add();
  }

  private void exit() {
    closed = true;
    try {
      writeCache();
      source.close();
    } catch (RuntimeException e) {
      // The process ends anyway.
    }
  }

  /** Waits until the deadline for the store's answer, and offers that or else the cache. */
  void awaitFirst() {
    Reading first = firstReading();
    versions.offer(first);
    List<Layer> cached = cache != null && first.state() == Reading.State.DOWN ? cache.load() : null;
    if (cached != null) {
      versions.offerCache(cached);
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
      return Reading.failed(source.name(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      startIsWaiting = false;
    }
    Reading first = latest;
    String remedy = "; check the address, or raise " + DEADLINE_KEY;
    return first != null ? first : Reading.failed(source.name(), new IOException(silent + remedy));
  }

  @Override
  protected boolean step() {
    try {
      if (!closed) {
        readAndWait();
      }
    } catch (RuntimeException | Error e) {
      // The last reading may not have been delivered.
      readAgain = true;
      String remedy =
          e instanceof OutOfMemoryError ? "; it is tried again" : "; check its provider";
      deliver(
          Reading.failed(
              source.name(), new IOException("failed with " + StackTraces.describe(e) + remedy)));
      pause(backoff.next().toMillis(), LEAST_BACKOFF_MILLIS);
    }
    return !closed;
  }

  private void readAndWait() {
    Reading reading = readIfChanged();
    if (reading != null) {
      deliver(reading);
    } else {
      versions.noteSuccess();
    }
    if (watches && !subscribed && !closed) {
      source.watch(this::wake);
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
    Optional<Duration> interval = watches ? source.pollInterval() : Optional.empty();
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
      return mustRead || source.changed() ? versions.read() : null;
    } catch (IOException e) {
      return Reading.failed(source.name(), e);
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
    committer.runLocked(
        () -> {
          if (!closed) {
            versions.offer(reading);
            retries.commitWaiting();
          }
        });
  }

  /** Waits, and writes the cache meanwhile. After a wake-up, the shorter time counts. */
  private void pause(long millis, long millisIfWoken) {
    succeeded();
    long start = System.nanoTime();
    while (!closed) {
      wakeUps.drainPermits();
      writeCache();
      long waited = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
      long left = (readAgain ? Math.min(millis, millisIfWoken) : millis) - waited;
      if (left <= 0 || closed) {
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
  void accepted() {
    if (cache != null && !versions.servesCache()) {
      cache.keep(versions.layers(false));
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
    problems.addAll(BuiltInStore.warningsOf(source));
    addProblems(problems);
    return problems;
  }

  void close() {
    closed = true;
    wakeUps.release();
    writeCache();
    onExit.remove();
  }
}
