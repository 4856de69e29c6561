package dev.lamina.runtime.internal.store.etcd;

import dev.lamina.runtime.internal.json.JsonObject;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** The connections of one client. It has no threads, and keeps one connection between calls. */
final class Transport {
  /** A response whose body is still to be read. */
  final class Exchange implements AutoCloseable {
    final Connection connection;
    final Response response;

    private Exchange(Connection connection, Response response) {
      this.connection = connection;
      this.response = response;
    }

    @Override
    public void close() {
      if (response.leavesConnectionUsable()) {
        keep(connection);
      } else {
        discard(connection);
      }
    }
  }

  private final Duration timeout;
  private final int largestAnswer;
  private final Set<Connection> open = new HashSet<>();
  private @Nullable Connection idle;
  private Tls tls = Tls.NONE;
  private volatile @Nullable SSLSocketFactory tlsSockets;
  private volatile boolean closed;

  Transport(Duration timeout, int largestAnswer) {
    this.largestAnswer = largestAnswer;
    this.timeout = timeout;
  }

  /** Makes all further requests use these certificates. */
  void use(Tls wanted) throws IOException {
    synchronized (this) {
      if (wanted.equals(tls)) {
        return;
      }
    }
    // Outside the lock, which closing at the JVM's exit must not wait for.
    SSLSocketFactory sockets = wanted.newContext().getSocketFactory();
    synchronized (this) {
      tlsSockets = sockets;
      tls = wanted;
      discard(idle);
    }
  }

  /** Sends a request, and returns when the headers of its response are there. */
  Exchange post(Route route, String path, JsonObject request, String token) throws IOException {
    byte[] json = request.compact();
    Connection earlier = takeIdle(route);
    if (earlier != null) {
      try {
        return post(earlier, false, path, json, token);
      } catch (SocketTimeoutException e) {
        throw e;
      } catch (IOException e) {
        // A connection that the server dropped while it was idle is no outage.
      }
    }
    return post(newConnection(route), true, path, json, token);
  }

  private Exchange post(
      Connection connection, boolean isNew, String path, byte[] json, String token)
      throws IOException {
    Exchange exchange = null;
    try {
      connection.limitTo(timeout);
      if (isNew) {
        connection.connect(tlsSockets);
      }
      exchange = new Exchange(connection, connection.post(path, json, token, largestAnswer));
      return exchange;
    } finally {
      if (exchange == null) {
        discard(connection);
      }
    }
  }

  private synchronized Connection newConnection(Route route) throws InterruptedIOException {
    checkOpen();
    Connection connection = new Connection(route);
    open.add(connection);
    return connection;
  }

  private synchronized @Nullable Connection takeIdle(Route route) {
    Connection taken = idle;
    if (taken == null || !taken.route.equals(route)) {
      return null;
    }
    idle = null;
    return taken;
  }

  private synchronized void keep(Connection connection) {
    discard(idle);
    idle = connection;
  }

  private synchronized void discard(@Nullable Connection connection) {
    if (connection != null) {
      connection.close();
      open.remove(connection);
      idle = connection.equals(idle) ? null : idle;
    }
  }

  void checkOpen() throws InterruptedIOException {
    if (closed) {
      throw new InterruptedIOException("the connection to etcd is closed");
    }
  }

  /** Also ends every read that waits on a connection. */
  synchronized void close() {
    closed = true;
    for (Connection connection : open) {
      connection.close();
    }
  }
}
