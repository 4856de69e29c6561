package dev.lamina.runtime.internal.store.etcd;

import dev.lamina.runtime.internal.json.JsonObject;
import dev.lamina.runtime.internal.store.Daemons;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** One HTTP client with its threads, which can be closed on Java 17 too. */
final class Transport {
  private final ExecutorService workers =
      Executors.newCachedThreadPool(new Daemons("lamina-etcd-http"));
  private final Set<Reply> open = ConcurrentHashMap.newKeySet();
  private final Tls tls;
  private final HttpClient client;
  private volatile @Nullable Thread selector;
  private volatile boolean closed;

  Transport(Tls tls, Duration timeout) throws IOException {
    this.tls = tls;
    this.client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .sslContext(tls.newContext())
            .connectTimeout(timeout)
            .executor(this::execute)
            .build();
  }

  private void execute(Runnable task) {
    // The client has no close() before Java 21, but its selector thread ends when interrupted.
    // Left running, that thread delays the JVM's exit by 300 ms.
    if (selector == null && Thread.currentThread().getName().endsWith("-SelectorManager")) {
      selector = Thread.currentThread();
    }
    try {
      workers.execute(task);
    } catch (RejectedExecutionException e) {
      task.run();
    }
  }

  boolean isFor(Tls wanted) {
    return tls.equals(wanted);
  }

  /** Starts a request, whose outcome is the reply's body. */
  void post(URI uri, JsonObject request, String token, Reply reply) throws IOException {
    HttpRequest.Builder post =
        HttpRequest.newBuilder(uri)
            .header("Content-Type", "application/json")
            // A member that is cut off from its cluster then says so, where it would go quiet.
            .header("Grpc-Metadata-Hasleader", "true")
            .POST(HttpRequest.BodyPublishers.ofByteArray(request.compact()));
    if (!token.isEmpty()) {
      try {
        post.header("Authorization", token);
      } catch (IllegalArgumentException e) {
        throw new IOException("the login gave a token that is not valid");
      }
    }
    open.add(reply);
    if (closed) {
      throw new IOException("the source is closed");
    }
    CompletableFuture<?> exchange = client.sendAsync(post.build(), reply::accept);
    var unusedFailure =
        exchange.whenComplete(
            (response, failure) -> {
              if (failure != null) {
                reply.onError(failure);
              }
            });
    var unusedEnd =
        reply
            .body()
            .whenComplete(
                (bytes, failure) -> {
                  open.remove(reply);
                  if (failure != null) {
                    exchange.cancel(true);
                  }
                });
  }

  void close() {
    closed = true;
    open.forEach(reply -> reply.abandon("the connection was closed"));
    Thread thread = selector;
    if (thread != null) {
      thread.interrupt();
    }
    workers.shutdown();
  }
}
