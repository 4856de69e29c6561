package dev.lamina.runtime.internal.store.etcd;

import dev.lamina.runtime.internal.json.JsonObject;
import dev.lamina.runtime.internal.text.Inert;
import java.io.IOException;

/** An answer that every member would give, so that there is no use in asking another. */
final class Refusal extends IOException {
  private static final long serialVersionUID = 1L;

  private final String reason;

  private Refusal(String reason, String message) {
    super(message);
    this.reason = reason;
  }

  /** Returns what a status other than 200 means: a refusal, or a fault of this member. */
  static IOException of(int status, byte[] body) {
    String reason;
    try {
      reason = Inert.brief(JsonObject.parse(body).text("message"));
    } catch (IOException e) {
      return new IOException(
          "HTTP " + status + ", not from etcd's JSON gateway (is enable-grpc-gateway on?)");
    }
    boolean isMembersFault = status >= 500 || status == 408 || status == 429 || status == 499;
    return isMembersFault ? new IOException(reason) : because(reason);
  }

  static Refusal because(String reason) {
    return new Refusal(reason, "etcd refuses (" + reason + "); " + remedy(reason));
  }

  static Refusal tooLarge() {
    return new Refusal(
        "", "the prefix holds more than the limit of 16 MiB; choose a narrower prefix");
  }

  private static String remedy(String reason) {
    if (reason.contains("permission denied")) {
      return "grant the user's role read access to the prefix";
    } else if (reason.contains("CommonName")) {
      return "use a client certificate without a CN, as etcd's JSON gateway requires";
    } else if (reason.contains("auth") || reason.contains("user name")) {
      return "check Lamina:Etcd:User and Lamina:Etcd:Password";
    }
    return "see etcd's log";
  }

  boolean says(String words) {
    return reason.contains(words);
  }

  /** Versions word a lapsed token differently, and some as a plain lack of rights. */
  boolean mayBeCuredByLogin() {
    return says("auth") || says("user name") || says("permission denied");
  }
}
