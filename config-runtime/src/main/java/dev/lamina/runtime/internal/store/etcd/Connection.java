package dev.lamina.runtime.internal.store.etcd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP/1.1 connection to one address, used by one thread at a time.
 *
 * <p>The JDK's client can't do this job. It tries only the first address of a name, refuses a name
 * with an underscore, drops the text of etcd's errors because they end in a trailer, and stops for
 * good when its selector thread meets an OutOfMemoryError.
 */
final class Connection {
  final Route route;

  /** A plain {@code new Socket()} would follow the app's SOCKS settings and its ProxySelector. */
  private final Socket plain = new Socket(Proxy.NO_PROXY);

  private Socket socket = plain;
  private final InputStream in = new BufferedInputStream(new TimedInput());
  private long deadlineNanos;
  private boolean hasDeadline;

  Connection(Route route) {
    this.route = route;
  }

  /** Sets the time within which all that follows must be done. */
  void limitTo(Duration time) {
    deadlineNanos = System.nanoTime() + TimeUnit.NANOSECONDS.convert(time);
    hasDeadline = true;
  }

  /** Lets a watch stay quiet for any time. */
  void removeLimit() {
    hasDeadline = false;
  }

  private int millisLeft() throws SocketTimeoutException {
    long millis = TimeUnit.NANOSECONDS.toMillis(deadlineNanos - System.nanoTime());
    if (hasDeadline && millis <= 0) {
      throw new SocketTimeoutException();
    }
    return hasDeadline ? (int) Math.min(millis, Integer.MAX_VALUE) : 0;
  }

  void connect(@Nullable SSLSocketFactory tls) throws IOException {
    plain.setTcpNoDelay(true);
    plain.setKeepAlive(true);
    plain.connect(route.address(), millisLeft());
    if (route.isTunnel()) {
      send("CONNECT " + route.member(), "", new byte[0]);
      // Unbuffered, since what follows the headers belongs to the member.
      int status = new Response(new TimedInput(), 0).status();
      if (status != 200) {
        throw new IOException("the proxy answers HTTP " + status);
      }
    }
    if (tls != null) {
      plain.setSoTimeout(millisLeft());
      socket = Tls.handshake(tls, plain, route.member());
    }
  }

  Response post(String path, byte[] json, String token, int largestAnswer) throws IOException {
    if (!token.chars().allMatch(c -> c > ' ' && c < 127)) {
      throw new IOException("the login gave a token that is not valid");
    }
    String headers =
        "Content-Type: application/json\r\n"
            + ("Content-Length: " + json.length + "\r\n")
            // A member that is cut off from its cluster then says so, where it would go quiet.
            + "Grpc-Metadata-Hasleader: true\r\n"
            + (token.isEmpty() ? "" : "Authorization: " + token + "\r\n");
    send("POST " + path, headers, json);
    return new Response(in, largestAnswer);
  }

  /** A request fits into the socket's buffer, so the write needs no time limit. */
  private void send(String start, String headers, byte[] body) throws IOException {
    ByteArrayOutputStream request = new ByteArrayOutputStream();
    String head = start + " HTTP/1.1\r\nHost: " + route.member() + "\r\n" + headers + "\r\n";
    request.writeBytes(head.getBytes(ISO_8859_1));
    request.writeBytes(body);
    request.writeTo(socket.getOutputStream());
  }

  /** Can be called from any thread. It skips TLS's closing message, which could block. */
  void close() {
    try {
      plain.close();
    } catch (IOException e) {
      // It is of no further use either way.
    }
  }

  /** Applies the deadline to each read, so that an answer that trickles in is timed out too. */
  private final class TimedInput extends InputStream {
    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      socket.setSoTimeout(millisLeft());
      return socket.getInputStream().read(into, offset, length);
    }
  }
}
