package dev.lamina.runtime.internal.store.etcd;

import dev.lamina.runtime.internal.json.JsonObject;
import dev.lamina.runtime.internal.store.Backoff;
import dev.lamina.runtime.internal.store.Daemons;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a watch open, and asks for a read on every event and every new connection. Events are never
 * applied themselves, so none can be lost, doubled or compacted away, as some etcd versions do.
 */
final class Watch {
  /** A watch that ends sooner than this has failed, although it was accepted. */
  private static final long STEADY_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Fewer failures in a row are an election or a restart, and nothing to tell. */
  private static final int FAILURES_TO_REPORT = 3;

  private final Gateway gateway;
  private final JsonObject range;
  private final Runnable changed;
  private final Backoff backoff = new Backoff();
  private final Thread thread = new Daemons("lamina-etcd-watch").newThread(this::run);
  private final AtomicInteger failures = new AtomicInteger();
  private volatile @Nullable Throwable lastFailure;
  private volatile @Nullable Connection stream;
  private volatile long openedNanos;
  private volatile boolean isReplaced;
  private volatile boolean stopped;

  Watch(Gateway gateway, JsonObject range, Runnable changed) {
    this.gateway = gateway;
    this.range = range;
    this.changed = changed;
  }

  void start() {
    // With a full heap, a class can't be loaded. The pause must work then, so it runs once now.
    pause(0);
    thread.start();
  }

  private void run() {
    while (!stopped) {
      long nanos = STEADY_NANOS;
      try {
        attempt();
        nanos = backoff.next().toNanos();
      } catch (Throwable e) {
        // Even the report has failed. Nothing here allocates, so a full heap can't end the thread.
        lastFailure = e;
        failures.incrementAndGet();
      }
      pause(nanos);
    }
  }

  private void pause(long nanos) {
    if (!stopped) {
      LockSupport.parkNanos(nanos);
    }
  }

  private void attempt() {
    // Only stop() ends this thread, and an interrupt that stayed set would cut every wait short.
    boolean unused = Thread.interrupted();
    boolean wasOpen = false;
    try (Transport.Exchange exchange = gateway.watch(range)) {
      wasOpen = true;
      follow(exchange);
    } catch (Throwable e) {
      if (isSteady()) {
        failures.set(0);
        backoff.reset();
      } else if (!isReplaced) {
        lastFailure = e;
        failures.incrementAndGet();
      }
    } finally {
      stream = null;
      isReplaced = false;
    }
    // The read tells whether the cluster is still there, and has the failure logged if it is.
    if (!stopped && (wasOpen || failures.get() == FAILURES_TO_REPORT)) {
      changed.run();
    }
  }

  private void follow(Transport.Exchange exchange) throws IOException {
    openedNanos = System.nanoTime();
    stream = exchange.connection;
    changed.run();
    while (true) {
      if (Gateway.nextResult(exchange).has("events")) {
        changed.run();
      }
    }
  }

  private boolean isSteady() {
    return stream != null && System.nanoTime() - openedNanos > STEADY_NANOS;
  }

  /** Returns why the watch keeps failing, or null if it does not. */
  @Nullable String failure() {
    Throwable cause = lastFailure;
    if (!stopped && thread.getState() == Thread.State.TERMINATED) {
      return "its thread has ended";
    } else if (cause == null || failures.get() < FAILURES_TO_REPORT || isSteady()) {
      return null;
    } else if (cause instanceof Members.Unavailable unavailable) {
      return unavailable.causes;
    }
    return cause instanceof IOException ? "" + cause.getMessage() : StackTraces.describe(cause);
  }

  /** Starts to count anew, because the failures so far were those of an outage. */
  void forgetFailures() {
    failures.set(0);
  }

  /** Replaces a connection that may have died without a word. */
  void reconnect() {
    Connection connection = stream;
    if (connection != null) {
      isReplaced = true;
      connection.close();
    }
  }

  /** The thread ends once the gateway is closed too. */
  void stop() {
    stopped = true;
    thread.interrupt();
  }
}
