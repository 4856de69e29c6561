package dev.lamina.cli.client;

import dev.lamina.jmx.client.AgentClient;
import dev.lamina.jmx.client.RemoteMBeans;
import dev.lamina.jmx.report.Failure;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A connection to another JVM. */
public interface RunningJvm extends RemoteMBeans, Closeable {

  default AgentClient agent() throws IOException {
    return AgentClient.of(this);
  }

  /** Meets a JVM of the same user on this machine. */
  static RunningJvm withPid(long pid) throws IOException {
    return SocketJvm.await(pid);
  }

  /** Checks an address as {@link #at} takes it, and returns it whole. */
  static String addressOf(String address) throws IOException {
    return ConnectorJvm.urlOf(address).toString();
  }

  /** Says whether a JMX connector is known to refuse a connection without a login. */
  static boolean needsLogin(String address) {
    try {
      at(address, null, null).close();
      return false;
    } catch (IOException e) {
      return e instanceof Failure.Thrown known && known.failure().kind() == Failure.Kind.FORBIDDEN;
    }
  }

  /**
   * Connects to a JMX connector.
   *
   * @param address {@code HOST:PORT}, or a whole {@code service:jmx:} address
   */
  static RunningJvm at(String address, @Nullable String user, @Nullable String password)
      throws IOException {
    return ConnectorJvm.connect(address, user, password);
  }
}
