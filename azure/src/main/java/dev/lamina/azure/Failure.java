package dev.lamina.azure;

import com.azure.core.exception.ClientAuthenticationException;
import com.azure.core.exception.HttpResponseException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;

/** A failed call in our own words. The SDK's exceptions quote responses, so none is passed on. */
final class Failure extends IOException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final boolean isLasting;

  Failure(String message) {
    this(message, 0, false);
  }

  private Failure(String message, int status, boolean isLasting) {
    super(message);
    this.status = status;
    this.isLasting = isLasting;
  }

  /**
   * Explains what the SDK threw.
   *
   * @param action what was tried, such as "list the secrets"
   * @param role the Azure role that allows it
   */
  static Failure of(RuntimeException thrown, String action, String role, boolean isLasting) {
    int status =
        thrown instanceof HttpResponseException refusal && refusal.getResponse() != null
            ? refusal.getResponse().getStatusCode()
            : 0;
    String cause = status >= 300 ? "HTTP " + status + "; " + remedy(status, role) : cause(thrown);
    return new Failure("can't " + action + ": " + cause, status, isLasting);
  }

  private static String remedy(int status, String role) {
    return switch (status) {
      case 401 -> "check the credential and its tenant";
      case 403 -> "give the identity the role " + role + ", and check the firewall";
      case 404 -> "check the name";
      case 429 -> "Azure is throttling, so poll less often";
      default -> status >= 500 ? "check the service's health" : "check the location";
    };
  }

  private static String cause(Throwable thrown) {
    String cause =
        "the answer is not understood (" + thrown.getClass().getSimpleName() + "); check the host";
    for (Throwable below = thrown; below != null; below = below.getCause()) {
      if (below instanceof ClientAuthenticationException) {
        return "there is no token (" + brief(below) + "); check the credential";
      } else if (below instanceof Error) {
        return "it failed with " + below.getClass().getName() + "; check the heap and the JVM";
      } else if (below instanceof SSLException) {
        return "TLS failed (" + brief(below) + "); check the host and Lamina:Azure:CaFile";
      } else if (below instanceof HttpTimeoutException || below instanceof TimeoutException) {
        return "timed out; check the network, or raise Lamina:Azure:Timeout";
      } else if (below instanceof UnresolvedAddressException) {
        return "unknown host; check the name";
      } else if (below instanceof ConnectException) {
        cause = "connection refused; check the host and the network";
      } else if (String.valueOf(below.getMessage()).contains("challenge resource")) {
        return "the host asks for a token for another domain; check the host";
      }
    }
    return cause;
  }

  private static String brief(Throwable thrown) {
    String line = String.valueOf(thrown.getMessage()).lines().findFirst().orElse("");
    return line.length() > 300 ? line.substring(0, 300) + "..." : line;
  }

  /** Says whether Azure would give the same answer in a few seconds. */
  boolean isLasting() {
    return isLasting;
  }

  /** Returns the HTTP status, or 0. */
  int status() {
    return status;
  }
}
