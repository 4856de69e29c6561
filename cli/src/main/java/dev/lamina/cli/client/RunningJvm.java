package dev.lamina.cli.client;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The MBeans of another JVM. A refusal is an {@link IllegalArgumentException}, and a role that
 * lacks the right gets a {@link SecurityException}. The message of each exception is for the user.
 */
public interface RunningJvm extends Closeable {
  /** Reads an attribute that is not a table, of the MBean of a type. */
  List<String> read(String type, String attribute) throws IOException;

  /** Calls an operation of the MBean of a type, such as {@code Logging}. */
  String call(String type, String operation, String... arguments) throws IOException;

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
      return e.getCause() != null && e.getCause().getCause() instanceof SecurityException;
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
