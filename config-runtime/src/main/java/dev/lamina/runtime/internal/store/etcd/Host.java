package dev.lamina.runtime.internal.store.etcd;

import dev.lamina.runtime.internal.store.Daemons;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A name or address with its port. An IPv6 address keeps its brackets. */
record Host(String name, int port) {
  /** Wider than {@code java.net.URI}, which refuses the underscores in Docker Compose's names. */
  private static final Pattern FORM =
      Pattern.compile(
          "(\\w[\\w.-]*|\\[[\\p{XDigit}.]*:[\\p{XDigit}:.]+(?:%[\\w.-]+)?])(?::(\\d{0,5}))?");

  /** An IPv4 address, which takes no look-up. */
  private static final Pattern ADDRESS =
      Pattern.compile("((25[0-5]|2[0-4]\\d|1?\\d?\\d)(\\.(?!$)|$)){4}");

  /** Returns null if the text is no host. */
  static @Nullable Host parse(String text, int defaultPort) {
    Matcher form = FORM.matcher(text);
    if (!form.matches()) {
      return null;
    }
    String digits = form.group(2);
    int port = digits == null || digits.isEmpty() ? defaultPort : Integer.parseInt(digits);
    return port > 0 && port <= 0xFFFF ? new Host(form.group(1), port) : null;
  }

  /** Looks the name up on another thread, because the JDK's resolver takes no time limit. */
  List<InetAddress> addresses(Duration timeout) throws IOException {
    if (ADDRESS.matcher(name).matches()) {
      return List.of(InetAddress.getAllByName(name));
    }
    FutureTask<InetAddress[]> lookUp = new FutureTask<>(() -> InetAddress.getAllByName(name));
    new Daemons("lamina-etcd-dns").newThread(lookUp).start();
    try {
      return List.of(lookUp.get(timeout.toMillis(), TimeUnit.MILLISECONDS));
    } catch (TimeoutException e) {
      throw new IOException("DNS gives no answer");
    } catch (ExecutionException e) {
      throw new IOException(
          e.getCause() instanceof UnknownHostException
              ? "unknown host"
              : "the look-up failed with " + e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the read was interrupted");
    }
  }

  @Override
  public String toString() {
    return name + ":" + port;
  }
}
