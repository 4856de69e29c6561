package dev.lamina.runtime.internal.store.etcd;

import dev.lamina.runtime.internal.json.JsonObject;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.Inert;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Makes calls to a cluster: it finds a member that answers, and keeps the login fresh. */
final class Gateway {
  private interface Call<T> {
    T to(URI member, String token) throws IOException;
  }

  private final EtcdLocation location;
  private final SourceContext context;
  private final Duration timeout;

  /** The member that answered last. It starts at random, which spreads a fleet over them. */
  private volatile int preferred;

  /** Null before a login, and empty where none is needed. */
  private volatile @Nullable String token;

  private @Nullable Transport transport;
  private boolean closed;

  Gateway(EtcdLocation location, SourceContext context) {
    this.location = location;
    this.context = context;
    this.timeout = context.duration("Lamina:Etcd:Timeout", Duration.ofSeconds(3));
    this.preferred = ThreadLocalRandom.current().nextInt(location.endpoints().size());
  }

  JsonObject range(JsonObject request) throws IOException {
    return onAnyMember((member, token) -> post(member.resolve("/v3/kv/range"), request, token));
  }

  /** Returns once the watch is in place. The reply ends when the watch does. */
  Reply watch(JsonObject range, Runnable onEvents) throws IOException {
    JsonObject request = new JsonObject().with("create_request", range);
    return onAnyMember(
        (member, token) -> {
          CompletableFuture<Boolean> created = new CompletableFuture<>();
          Reply reply = new Reply(message -> onWatchMessage(message, created, onEvents));
          transport().post(member.resolve("/v3/watch"), request, token, reply);
          if (await(CompletableFuture.anyOf(created, reply.body()), reply) instanceof byte[] body) {
            throw Refusal.of(reply.status(), body);
          }
          return reply;
        });
  }

  private static void onWatchMessage(
      JsonObject message, CompletableFuture<Boolean> created, Runnable onEvents)
      throws IOException {
    if (message.has("error")) {
      throw new IOException(Inert.brief(message.object("error").text("message", "it failed")));
    }
    JsonObject result = message.object("result");
    // A refused watch has status 200, and is both created and canceled.
    if (result.flag("canceled")) {
      throw Refusal.ofWatch(result.text("cancel_reason", "no reason given"));
    }
    created.complete(true);
    if (result.has("events")) {
      onEvents.run();
    }
  }

  private <T> T onAnyMember(Call<T> call) throws IOException {
    renewTransport();
    List<URI> members = location.endpoints();
    List<String> failures = new ArrayList<>();
    int first = preferred;
    for (int i = 0; i < members.size(); i++) {
      int index = (first + i) % members.size();
      try {
        T result = loggedIn(members.get(index), call);
        preferred = index;
        return result;
      } catch (Refusal | InterruptedIOException e) {
        throw e;
      } catch (IOException e) {
        failures.add(members.get(index).getAuthority() + ": " + describe(e));
      }
    }
    // In a fixed order, so that one outage is one problem.
    failures.sort(null);
    throw new IOException(
        "etcd is not available ("
            + String.join(", ", failures)
            + "); check the address and that the cluster is up");
  }

  private <T> T loggedIn(URI member, Call<T> call) throws IOException {
    String known = token;
    if (known != null) {
      try {
        return call.to(member, known);
      } catch (Refusal e) {
        if (!e.mayPass()) {
          throw e;
        }
      }
    }
    token = null;
    String fresh;
    try {
      fresh = logIn(member);
    } catch (Refusal e) {
      // A cluster without logins refuses them too, and a fleet gets its passwords beforehand.
      fresh = "";
    }
    token = fresh;
    return call.to(member, fresh);
  }

  private String logIn(URI member) throws IOException {
    Optional<String> user =
        Optional.ofNullable(location.user())
            .or(() -> context.setting("Lamina:Etcd:User"))
            .or(() -> context.setting("Lamina:Etcd:Username"))
            .filter(name -> !name.isEmpty());
    if (user.isEmpty()) {
      return "";
    }
    String password =
        Optional.ofNullable(location.password())
            .or(() -> context.setting("Lamina:Etcd:Password"))
            .orElse("");
    JsonObject request = new JsonObject().with("name", user.get()).with("password", password);
    return post(member.resolve("/v3/auth/authenticate"), request, "").text("token");
  }

  private JsonObject post(URI uri, JsonObject request, String token) throws IOException {
    Reply reply = new Reply(null);
    transport().post(uri, request, token, reply);
    byte[] body = await(reply.body(), reply);
    if (reply.status() != 200) {
      throw Refusal.of(reply.status(), body);
    }
    try {
      JsonObject answer = JsonObject.parse(body);
      // Any other server's {} would read as an empty prefix.
      answer.object("header");
      return answer;
    } catch (JsonObject.Malformed e) {
      throw new IOException("the answer is not etcd's", e);
    }
  }

  private <T> T await(CompletableFuture<T> outcome, Reply reply) throws IOException {
    try {
      return outcome.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      reply.abandon("timed out");
      throw new HttpTimeoutException("timed out");
    } catch (InterruptedException e) {
      reply.abandon("interrupted");
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the read was interrupted");
    } catch (ExecutionException e) {
      Throwable cause = e.getCause() instanceof CompletionException c ? c.getCause() : e.getCause();
      throw cause instanceof IOException io ? io : new IOException(cause);
    }
  }

  private String describe(IOException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnresolvedAddressException) {
        return "unknown host";
      } else if (cause instanceof SSLException) {
        String settings = Tls.CA + ", " + Tls.CHAIN + " and the host name";
        return "TLS failed, see " + settings + ": " + Inert.brief("" + cause.getMessage());
      }
    }
    if (failure instanceof HttpTimeoutException) {
      return "no answer within " + Durations.format(timeout);
    }
    return failure instanceof ConnectException
        ? "connection refused"
        : Inert.brief("" + failure.getMessage());
  }

  /** Certificates are renewed in place, often daily, so the files are read before each call. */
  private void renewTransport() throws IOException {
    Tls tls = location.usesTls() ? Tls.read(context) : Tls.NONE;
    synchronized (this) {
      if (!closed && (transport == null || !transport.isFor(tls))) {
        Transport old = transport;
        transport = new Transport(tls, timeout);
        if (old != null) {
          old.close();
        }
      }
    }
  }

  private synchronized Transport transport() throws IOException {
    if (closed || transport == null) {
      throw new InterruptedIOException("the source is closed");
    }
    return transport;
  }

  synchronized boolean isClosed() {
    return closed;
  }

  synchronized void close() {
    closed = true;
    if (transport != null) {
      transport.close();
    }
  }
}
