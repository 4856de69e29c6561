package dev.lamina.runtime.internal.store.etcd;

import dev.lamina.runtime.internal.json.JsonObject;
import dev.lamina.runtime.internal.tree.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Receives one response, whole or line by line, and never more than is safe to hold. */
final class Reply implements Flow.Subscriber<List<ByteBuffer>> {
  /** Takes the messages of a stream. What it throws ends the stream. */
  interface Listener {
    void onMessage(JsonObject message) throws IOException;
  }

  /** Base64 and the fields around each value make a reply larger than its content. */
  private static final int LARGEST = 2 * Limits.FILE_BYTES;

  private final @Nullable Listener listener;
  private final CompletableFuture<byte[]> body = new CompletableFuture<>();
  private ByteArrayOutputStream pending = new ByteArrayOutputStream();
  private volatile int status;

  Reply(@Nullable Listener listener) {
    this.listener = listener;
  }

  HttpResponse.BodySubscriber<Void> accept(HttpResponse.ResponseInfo head) {
    status = head.statusCode();
    return HttpResponse.BodySubscribers.fromSubscriber(this);
  }

  int status() {
    return status;
  }

  /** Completes at the end of the response. */
  CompletableFuture<byte[]> body() {
    return body;
  }

  /** Gives up on the response, and closes its connection. */
  void abandon(String reason) {
    body.completeExceptionally(new IOException(reason));
  }

  @Override
  public void onSubscribe(Flow.Subscription subscription) {
    var unused =
        body.whenComplete(
            (bytes, failure) -> {
              if (failure != null) {
                subscription.cancel();
              }
            });
    subscription.request(Long.MAX_VALUE);
  }

  @Override
  public void onNext(List<ByteBuffer> buffers) {
    try {
      for (ByteBuffer buffer : buffers) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(bytes);
        take(bytes);
      }
    } catch (IOException | RuntimeException e) {
      body.completeExceptionally(e);
    }
  }

  private void take(byte[] bytes) throws IOException {
    int start = 0;
    for (int i = 0; listener != null && status == 200 && i < bytes.length; i++) {
      if (bytes[i] == '\n') {
        pending.write(bytes, start, i - start);
        start = i + 1;
        listener.onMessage(JsonObject.parse(pending.toByteArray()));
        pending = new ByteArrayOutputStream();
      }
    }
    if (pending.size() + bytes.length - start > LARGEST) {
      throw Refusal.tooLarge();
    }
    pending.write(bytes, start, bytes.length - start);
  }

  /**
   * etcd 3.4 ends each error with an HTTP trailer, on which the JDK's client fails and drops the
   * body. The status has arrived by then.
   */
  @Override
  public void onError(Throwable failure) {
    if (status >= 400) {
      body.complete(new byte[0]);
    }
    body.completeExceptionally(failure);
  }

  @Override
  public void onComplete() {
    body.complete(pending.toByteArray());
  }
}
