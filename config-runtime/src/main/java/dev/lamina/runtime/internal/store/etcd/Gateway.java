package dev.lamina.runtime.internal.store.etcd;

import dev.lamina.runtime.internal.json.JsonObject;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes calls to a cluster's JSON gateway, and keeps the login fresh. */
final class Gateway {
  private interface Call<T> {
    T to(Route route, String token) throws IOException;
  }

  private final EtcdLocation location;
  private final SourceContext context;
  private final Members members;
  private final Transport transport;

  /** Null before a login, and empty where none is needed. */
  private volatile @Nullable String token;

  Gateway(EtcdLocation location, SourceContext context, int largestAnswer) {
    this.location = location;
    this.context = context;
    Duration timeout = context.duration("Lamina:Etcd:Timeout", Duration.ofSeconds(3));
    this.members = new Members(location, context, timeout);
    this.transport = new Transport(timeout, largestAnswer);
  }

  JsonObject range(JsonObject request) throws IOException {
    return call("/v3/kv/range", request);
  }

  /** The request may be sent more than once, so it must be safe to repeat. */
  JsonObject call(String path, JsonObject request) throws IOException {
    return onAnyMember((route, token) -> post(route, path, request, token));
  }

  /** Returns once the watch is in place. Read it with {@link #nextResult}, and close it. */
  Transport.Exchange watch(JsonObject range) throws IOException {
    JsonObject request = new JsonObject().with("create_request", range);
    return onAnyMember(
        (route, token) -> {
          Transport.Exchange stream = transport.post(route, "/v3/watch", request, token);
          boolean isInPlace = false;
          try {
            checkStatus(stream.response);
            nextResult(stream);
            stream.connection.removeLimit();
            isInPlace = true;
            return stream;
          } finally {
            if (!isInPlace) {
              stream.close();
            }
          }
        });
  }

  /** Waits for the next message of a watch, and throws when the watch ends. */
  static JsonObject nextResult(Transport.Exchange stream) throws IOException {
    byte[] line = stream.response.nextLine();
    if (line == null) {
      throw new IOException("the stream was ended");
    }
    JsonObject message = JsonObject.parse(line);
    if (message.has("error")) {
      throw new IOException(SafeText.brief(message.object("error").text("message", "it failed")));
    }
    JsonObject result = message.object("result");
    // A refused watch has status 200, and is both created and canceled.
    if (result.flag("canceled")) {
      throw Refusal.ofWatch(result.text("cancel_reason", "no reason given"));
    }
    return result;
  }

  private <T> T onAnyMember(Call<T> call) throws IOException {
    transport.checkOpen();
    if (location.usesTls()) {
      // Certificates are renewed in place, often daily, so the files are read before each call.
      transport.use(Tls.read(context));
    }
    return members.onAny(route -> loggedIn(route, call));
  }

  private <T> T loggedIn(Route route, Call<T> call) throws IOException {
    String known = token;
    if (known != null) {
      try {
        return call.to(route, known);
      } catch (Refusal e) {
        if (!e.isTransient()) {
          throw e;
        }
      }
    }
    token = null;
    String fresh;
    try {
      fresh = logIn(route);
    } catch (Refusal e) {
      if (e.isWrongLogin()) {
        throw e;
      }
      // A cluster without logins refuses them too, and a fleet gets its passwords beforehand.
      fresh = "";
    }
    token = fresh;
    return call.to(route, fresh);
  }

  private String logIn(Route route) throws IOException {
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
    return post(route, "/v3/auth/authenticate", request, "").text("token");
  }

  private JsonObject post(Route route, String path, JsonObject request, String token)
      throws IOException {
    try (Transport.Exchange exchange = transport.post(route, path, request, token)) {
      checkStatus(exchange.response);
      JsonObject whole = JsonObject.parse(exchange.response.body());
      // The renewal of a lease is a stream of one message.
      JsonObject answer = whole.has("result") ? whole.object("result") : whole;
      // Any other server's {} would read as an empty prefix.
      answer.object("header");
      return answer;
    } catch (JsonObject.Malformed e) {
      throw new IOException("the answer is not etcd's", e);
    }
  }

  private static void checkStatus(Response response) throws IOException {
    if (response.status() != 200) {
      throw Refusal.of(response.status(), response.body());
    }
  }

  void close() {
    transport.close();
  }
}
