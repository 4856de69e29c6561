package dev.lamina.cli.client;

import dev.lamina.jmx.client.ConnectedMBeans;
import dev.lamina.jmx.client.RemoteMBeans;
import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.watch.Threads;
import java.io.IOException;
import java.net.MalformedURLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;
import org.jspecify.annotations.Nullable;

/** A JVM behind a standard JMX connector. */
final class ConnectorJvm implements RunningJvm {
  private static final int CONNECT_SECONDS = 15;

  private final JMXConnector connector;
  private final RemoteMBeans mbeans;

  private ConnectorJvm(JMXConnector connector) throws IOException {
    this.connector = connector;
    this.mbeans = new ConnectedMBeans(connector.getMBeanServerConnection());
  }

  @SuppressWarnings("BanJNDI") // Like JConsole, it trusts the server that its user names.
  static ConnectorJvm connect(String address, @Nullable String user, @Nullable String password)
      throws IOException {
    Map<String, Object> environment = new HashMap<>();
    if (user != null) {
      environment.put(JMXConnector.CREDENTIALS, new String[] {user, password});
    }
    JMXServiceURL url = urlOf(address);
    // RMI has no time limit of its own for connecting.
    FutureTask<JMXConnector> attempt =
        new FutureTask<>(() -> JMXConnectorFactory.connect(url, environment));
    Threads.daemon("connect", attempt).start();
    try {
      return new ConnectorJvm(attempt.get(CONNECT_SECONDS, TimeUnit.SECONDS));
    } catch (ExecutionException e) {
      if (e.getCause() instanceof SecurityException) {
        throw new Failure.Thrown(
            Failure.Kind.FORBIDDEN,
            address
                + (user == null
                    ? " needs a login; give --user"
                    : " refuses the user or the password"));
      }
      throw new IOException("can't connect to " + address + ": " + ConnectedMBeans.rootCause(e), e);
    } catch (TimeoutException | InterruptedException e) {
      throw new IOException(address + " does not answer within " + CONNECT_SECONDS + " s", e);
    }
  }

  static JMXServiceURL urlOf(String address) throws IOException {
    if (address.contains("@")) {
      throw new IOException(
          "the address must hold no credentials; give --user, or in JConsole log in");
    }
    try {
      return new JMXServiceURL(
          address.matches("[^/]+:[0-9]+")
              ? "service:jmx:rmi:///jndi/rmi://" + address + "/jmxrmi"
              : address);
    } catch (MalformedURLException e) {
      throw new IOException("that is no JMX address; write HOST:PORT or service:jmx:...", e);
    }
  }

  @Override
  public List<String> read(String type, String attribute) throws IOException {
    return mbeans.read(type, attribute);
  }

  @Override
  public String call(String type, String operation, String... arguments) throws IOException {
    return mbeans.call(type, operation, arguments);
  }

  @Override
  public void close() throws IOException {
    connector.close();
  }
}
