package dev.lamina.runtime.internal.store.etcd;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.runtime.internal.json.JsonObject;
import dev.lamina.runtime.internal.text.SafeText;
import java.io.IOException;

/** An answer that is about the request, where any other failure is about one member. */
final class Refusal extends IOException {
  private static final long serialVersionUID = 1L;

  private static final String CHECK_LOGIN = "check Lamina:Etcd:User and Lamina:Etcd:Password";

  private static final String LEASE_IS_GONE = "lease not found";

  private final boolean isTransient;

  private Refusal(String message, boolean isTransient) {
    super(message);
    this.isTransient = isTransient;
  }

  /** Returns what a status other than 200 means: a refusal, or a fault of this member. */
  static IOException of(int status, byte[] body) {
    String text = new String(body, UTF_8);
    if (status == 400 && text.startsWith("CommonName")) {
      return new Refusal(
          "etcd's JSON gateway refuses a client certificate with a CN; use one without", false);
    } else if (status == 400 && text.contains("HTTP request to an HTTPS server")) {
      return new IOException("HTTP 400, since this member needs etcds://");
    }
    String said = "HTTP " + status + reasonIn(body);
    if (said.contains(LEASE_IS_GONE)) {
      return new Refusal(said, false);
    } else if (said.contains("learner")) {
      // Up to etcd 3.5 this is a 503, and from 3.6 on a 400 like that of a wrong password.
      return new IOException(said);
    }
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
      return ", " + SafeText.brief(JsonObject.parse(body).text("message"));
    } catch (IOException e) {
      return "";
    }
  }

  static Refusal ofWatch(String reason) {
    return new Refusal(
        "etcd ended the watch (" + SafeText.brief(reason) + "); " + CHECK_LOGIN, true);
  }

  static Refusal tooLarge(int bytes) {
    return new Refusal(
        "the prefix holds more than the limit of "
            + (bytes >> 20)
            + " MiB; choose a narrower prefix",
        false);
  }

  boolean isAboutWhatIsGone() {
    String said = String.valueOf(getMessage());
    return said.contains(LEASE_IS_GONE)
        || said.contains("compacted")
        || said.contains("future revision");
  }

  boolean isForbidden() {
    return String.valueOf(getMessage()).contains("permission denied");
  }

  boolean isWrongLogin() {
    return String.valueOf(getMessage()).contains("authentication failed");
  }

  /** Says whether the cause may be a lapsed token, or a revision that has been compacted. */
  boolean isTransient() {
    return isTransient;
  }
}
