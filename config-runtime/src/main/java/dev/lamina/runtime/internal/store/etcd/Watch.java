package dev.lamina.runtime.internal.store.etcd;

import dev.lamina.runtime.internal.json.JsonObject;
import dev.lamina.runtime.internal.store.Backoff;
import dev.lamina.runtime.internal.store.Daemons;
import java.io.IOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a watch open, and asks for a read on every event and every new connection. Events are never
 * applied themselves, so none can be lost, doubled or compacted away, as some etcd versions do.
 */
final class Watch {
  private static final long STEADY_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Gateway gateway;
  private final JsonObject range;
  private final Runnable changed;
  private final Thread thread = new Daemons("lamina-etcd-watch").newThread(this::run);
  private volatile @Nullable Reply stream;

  Watch(Gateway gateway, JsonObject range, Runnable changed) {
    this.gateway = gateway;
    this.range = range;
    this.changed = changed;
  }

  void start() {
    thread.start();
  }

  private void run() {
    Backoff backoff = new Backoff();
    try {
      while (!gateway.isClosed()) {
        try {
          follow(backoff);
        } catch (IOException | RuntimeException e) {
          // Reads meet the same fault and report it. Until this works, polls find the changes.
        }
        Thread.sleep(backoff.next().toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void follow(Backoff backoff) throws IOException, InterruptedException {
    Reply reply = gateway.watch(range, changed);
    stream = reply;
    long opened = System.nanoTime();
    changed.run();
    try {
      reply.body().get();
    } catch (ExecutionException e) {
      // However it ended, the read below tells whether the cluster is still there.
    }
    changed.run();
    if (System.nanoTime() - opened > STEADY_NANOS) {
      backoff.reset();
    }
  }

  /** Replaces a connection that may have died without a word. */
  void reconnect() {
    Reply reply = stream;
    if (reply != null) {
      reply.abandon("the watch is replaced");
    }
  }

  void stop() {
    thread.interrupt();
  }
}
