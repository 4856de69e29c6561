package dev.lamina.runtime.internal.store.etcd;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.runtime.internal.json.JsonObject;
import dev.lamina.runtime.internal.text.Inert;
import java.io.IOException;

/**
 * An answer that every member would give, so that there is no use in asking another. It is told by
 * its status, because the reason is often lost (see {@link Reply#onError}).
 */
final class Refusal extends IOException {
  private static final long serialVersionUID = 1L;

  private static final String CHECK_LOGIN = "check Lamina:Etcd:User and Lamina:Etcd:Password";

  private final boolean mayPass;

  private Refusal(String message, boolean mayPass) {
    super(message);
    this.mayPass = mayPass;
  }

  /** Returns what a status other than 200 means: a refusal, or a fault of this member. */
  static IOException of(int status, byte[] body) {
    if (status == 400 && new String(body, UTF_8).startsWith("CommonName")) {
      return new Refusal(
          "etcd's JSON gateway refuses a client certificate with a CN; use one without", false);
    }
    String said = "HTTP " + status + reasonIn(body);
    return switch (status) {
      case 400, 401, 412 ->
          new Refusal("etcd refuses the request (" + said + "); " + CHECK_LOGIN, true);
      case 403 ->
          new Refusal("permission denied; grant the user's role read access to the prefix", true);
      case 404 -> new IOException(said + ", so etcd's JSON gateway is off or this is not etcd");
      case 503 -> new IOException(said + ", as from a member that has no leader");
      default -> new IOException(said);
    };
  }

  private static String reasonIn(byte[] body) {
    try {
      return ", " + Inert.brief(JsonObject.parse(body).text("message"));
    } catch (IOException e) {
      return "";
    }
  }

  static Refusal ofWatch(String reason) {
    return new Refusal("etcd ended the watch (" + Inert.brief(reason) + "); " + CHECK_LOGIN, true);
  }

  static Refusal tooLarge() {
    return new Refusal(
        "the prefix holds more than the limit of 16 MiB; choose a narrower prefix", false);
  }

  /** Says whether the cause may be a lapsed token, or a revision that has been compacted. */
  boolean mayPass() {
    return mayPass;
  }
}
