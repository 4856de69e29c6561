package dev.lamina.cli;

import dev.lamina.jmx.Loggers;
import dev.lamina.jmx.MBeans;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.engine.Setup;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.source.Resources;
import dev.lamina.runtime.internal.text.DiscardingLog;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.rmi.server.RMIServerSocketFactory;
import java.util.List;
import java.util.Map;
import javax.management.MBeanServer;
import javax.management.MBeanServerFactory;
import javax.management.remote.JMXConnectorServer;
import javax.management.remote.JMXConnectorServerFactory;
import javax.management.remote.JMXServiceURL;
import javax.management.remote.rmi.RMIConnectorServer;

/** A real engine in this JVM, behind a connector on loopback with the users ops and viewer. */
final class ConnectedApp implements AutoCloseable {
  static final Loggers LOGGERS =
      () ->
          List.of(
              new Loggers.Row("com.shop", "INFO", "Logback", false),
              new Loggers.Row("org.other", "WARN", "Logback", false));

  final Engine engine;
  private final MBeans mbeans;
  private final JMXConnectorServer connector;

  /** Reads the {@code appsettings.json} of a folder. */
  ConnectedApp(Path folder) throws Exception {
    OptionsReader options =
        new OptionsReader().add("dir", folder.toString(), "").add("watch", "false", "");
    engine =
        Engine.start(
            new Setup(
                options.read(Map.of(), Map.of()),
                ProcessInfo.none(),
                Resources.of(List.of(), folder),
                new DiscardingLog()));
    MBeanServer server = MBeanServerFactory.newMBeanServer();
    mbeans = new MBeans(server, engine);
    mbeans.register(LOGGERS);

    // RMI writes this name into its stubs, and would otherwise take the machine's own address.
    System.setProperty("java.rmi.server.hostname", "127.0.0.1");
    RMIServerSocketFactory loopback =
        port -> new ServerSocket(port, 0, InetAddress.getLoopbackAddress());
    Map<String, Object> environment =
        Map.of(
            RMIConnectorServer.RMI_SERVER_SOCKET_FACTORY_ATTRIBUTE,
            loopback,
            "jmx.remote.x.password.file",
            Files.writeString(folder.resolve("passwords"), "ops pw\nviewer pw").toString(),
            "jmx.remote.x.access.file",
            Files.writeString(folder.resolve("roles"), "ops readwrite\nviewer readonly")
                .toString());
    connector =
        JMXConnectorServerFactory.newJMXConnectorServer(
            new JMXServiceURL("service:jmx:rmi://127.0.0.1"), environment, server);
    connector.start();
  }

  String address() {
    return connector.getAddress().toString();
  }

  @Override
  public void close() throws IOException {
    connector.stop();
    mbeans.close();
    engine.close();
  }
}
