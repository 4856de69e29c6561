package dev.lamina.runtime.internal.store.etcd;

import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Tries a call on each address of each member until one serves it. */
final class Members {
  interface Call<T> {
    T to(Route route) throws IOException;
  }

  private static final String PROXY = "Lamina:Etcd:Proxy";

  private final EtcdLocation location;
  private final Duration timeout;
  private final @Nullable Host proxy;

  /** The member that answered last. It starts at random, which spreads a fleet over them. */
  private volatile int preferred;

  private volatile @Nullable Route lastGood;

  Members(EtcdLocation location, SourceContext context, Duration timeout) {
    this.location = location;
    this.timeout = timeout;
    this.preferred = ThreadLocalRandom.current().nextInt(location.members().size());
    String named = context.setting(PROXY).orElse("").strip();
    this.proxy = Host.parse(named, 0);
    if (proxy == null && !named.isEmpty()) {
      throw new IllegalArgumentException(
          PROXY + " is not valid; write it like proxy.internal:3128");
    }
  }

  /**
   * Even a refusal is tried on the others, since it may be this member's alone: one that lags does
   * not know a new user yet, and each version of etcd has its own way to say that it is a learner.
   */
  <T> T onAny(Call<T> call) throws IOException {
    List<Host> members = location.members();
    // In a fixed order, so that one outage is one problem.
    Set<String> failures = new TreeSet<>();
    Refusal refusal = null;
    int first = preferred;
    for (int i = 0; i < members.size(); i++) {
      int index = (first + i) % members.size();
      for (Route route : routesTo(members.get(index), failures)) {
        try {
          T result = call.to(route);
          preferred = index;
          lastGood = route;
          return result;
        } catch (Refusal e) {
          if (!e.isTransient()) {
            throw e;
          }
          refusal = e;
        } catch (IOException e) {
          note(route.member(), e, failures);
        }
      }
    }
    if (refusal != null) {
      throw refusal;
    }
    throw new Unavailable(String.join(", ", failures));
  }

  /** No member served the call. */
  static final class Unavailable extends IOException {
    private static final long serialVersionUID = 1L;

    final String causes;

    private Unavailable(String causes) {
      super("etcd is not available (" + causes + "); check the address and that the cluster is up");
      this.causes = causes;
    }
  }

  /** The name is looked up for each call, so that a member that has moved is followed. */
  private List<Route> routesTo(Host member, Set<String> failures) throws IOException {
    Host nextHop = proxy == null ? member : proxy;
    List<Route> routes = new ArrayList<>();
    try {
      for (InetAddress address : nextHop.addresses(timeout)) {
        Route route =
            new Route(member, new InetSocketAddress(address, nextHop.port()), proxy != null);
        routes.add(route.equals(lastGood) ? 0 : routes.size(), route);
      }
    } catch (IOException e) {
      note(member, e, failures);
    }
    return routes;
  }

  private void note(Host member, IOException failure, Set<String> failures) throws IOException {
    if (failure instanceof InterruptedIOException && !(failure instanceof SocketTimeoutException)) {
      throw failure;
    }
    failures.add(member + (proxy == null ? "" : " through " + proxy) + ": " + describe(failure));
  }

  private String describe(IOException failure) {
    String said = SafeText.brief("" + failure.getMessage());
    if (failure instanceof SocketTimeoutException) {
      return "no answer within " + Durations.format(timeout);
    } else if (failure instanceof ConnectException) {
      return "connection refused";
    }
    // With TLS 1.3, a server that wants a certificate may just hang up after the handshake.
    boolean mayBeTls = location.usesTls() && failure instanceof SocketException;
    return failure instanceof SSLException || mayBeTls
        ? (mayBeTls ? "the connection or " : "")
            + ("TLS failed, see " + Tls.CA + ", " + Tls.CHAIN + " and the host name: " + said)
        : said;
  }
}
