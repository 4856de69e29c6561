package dev.lamina.cli.client;

import dev.lamina.jmx.MBeans;
import dev.lamina.jmx.local.MessageChannel;
import dev.lamina.runtime.internal.watch.Threads;
import java.io.IOException;
import java.net.MalformedURLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.MBeanServerConnection;
import javax.management.RuntimeMBeanException;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;
import org.jspecify.annotations.Nullable;

/** A JVM behind a standard JMX connector. */
final class ConnectorJvm implements RunningJvm {
  private static final int CONNECT_SECONDS = 15;

  private final JMXConnector connector;
  private final MBeanServerConnection server;

  private ConnectorJvm(JMXConnector connector) throws IOException {
    this.connector = connector;
    this.server = connector.getMBeanServerConnection();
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
        throw new IOException(
            address
                + (user == null
                    ? " needs a login; give --user"
                    : " refuses the user or the password"),
            e);
      }
      throw new IOException("can't connect to " + address + ": " + rootCause(e), e);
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

  private static String rootCause(Throwable thrown) {
    Throwable cause = thrown.getCause();
    return cause != null
        ? rootCause(cause)
        : Objects.requireNonNullElse(thrown.getMessage(), thrown.toString());
  }

  private interface Request {
    @Nullable Object send() throws JMException, IOException;
  }

  private static List<String> ask(Request request) throws IOException {
    try {
      return MessageChannel.texts(request.send());
    } catch (InstanceNotFoundException e) {
      throw new IOException(
          "that JVM has no Lamina MBeans; it needs the agent, without jmx=off. If it has that, its stderr says why the agent failed",
          e);
    } catch (SecurityException e) {
      throw new SecurityException("this JMX user may not do that; it takes the readwrite role", e);
    } catch (RuntimeMBeanException e) {
      throw new IllegalArgumentException(e.getTargetException().getMessage(), e);
    } catch (JMException | JMRuntimeException e) {
      if (e.getCause() instanceof NoSuchMethodException) {
        throw new UnknownOperation();
      }
      throw new IOException(rootCause(e), e);
    }
  }

  @Override
  public List<String> read(String type, String attribute) throws IOException {
    return ask(() -> server.getAttribute(MBeans.name(type), attribute));
  }

  @Override
  public String call(String type, String operation, String... arguments) throws IOException {
    String[] signature = new String[arguments.length];
    Arrays.fill(signature, String.class.getName());
    return String.join(
        "\n", ask(() -> server.invoke(MBeans.name(type), operation, arguments, signature)));
  }

  @Override
  public void close() throws IOException {
    connector.close();
  }
}
