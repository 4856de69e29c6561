package dev.lamina.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.lamina.jmx.CommandLineServer;
import dev.lamina.jmx.Loggers;
import dev.lamina.jmx.MBeans;
import dev.lamina.jmx.local.CommandSocket;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.engine.Setup;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.source.Resources;
import dev.lamina.runtime.internal.text.Log;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.rmi.server.RMIServerSocketFactory;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.management.MBeanServer;
import javax.management.MBeanServerFactory;
import javax.management.remote.JMXConnectorServer;
import javax.management.remote.JMXConnectorServerFactory;
import javax.management.remote.JMXServiceURL;
import javax.management.remote.rmi.RMIConnectorServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands against a real engine in this JVM, behind a connector on loopback or the socket. */
class RunningJvmTest {
  private static final Loggers LOGGERS =
      () ->
          List.of(
              new Loggers.Row("com.shop", "INFO", "Logback", false),
              new Loggers.Row("org.other", "WARN", "Logback", false));

  private Shell shell;
  private Engine engine;
  private MBeans mbeans;
  private JMXConnectorServer connector;

  @BeforeEach
  void startApp(@TempDir Path folder) throws Exception {
    shell = new Shell(folder);
    shell.write(
        "appsettings.json",
        """
        {"db": {"price": 12.50, "password": "planted", "hosts": ["a"], "spare": []},
        "com.shop": {"text": "$${kept}"}}
        """);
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
            shell.write("passwords", "ops pw\nviewer pw").toString(),
            "jmx.remote.x.access.file",
            shell.write("roles", "ops readwrite\nviewer readonly").toString());
    connector =
        JMXConnectorServerFactory.newJMXConnectorServer(
            new JMXServiceURL("service:jmx:rmi://127.0.0.1"), environment, server);
    connector.start();
    shell.variables.put("JMX_PASSWORD", "pw");
  }

  @AfterEach
  void stopApp() throws IOException {
    connector.stop();
    mbeans.close();
    engine.close();
  }

  private Shell.Result as(String user, String... words) {
    return shell.run(
        Stream.concat(
                Stream.of(words), Stream.of("--url=" + connector.getAddress(), "--user=" + user))
            .toArray(String[]::new));
  }

  @Test
  void anOverrideIsAppliedListedAndRemoved() {
    assertThat(as("ops", "set", "db:price", "3").ok()).startsWith("db:price = 3\n");
    assertThat(engine.snapshot().node(Key.of("db:price")).value()).isEqualTo("3");
    assertThat(as("ops", "status").ok())
        .contains("Version: 2\nHealthy: true\n", "  db:price = 3  [by ops from 127.0.0.1");
    assertThat(as("ops", "unset", "db:price").ok()).startsWith("db:price = 12.50\n");
    assertThat(as("ops", "history").ok().lines())
        .hasSize(2)
        .allMatch(line -> line.contains("db:price"));
  }

  @Test
  void aRefusalIsPrintedInTheWordsOfTheJvm() {
    assertThat(as("ops", "set", "db:price", "3", "--for", "soon").failed(1))
        .startsWith("lamina: the duration ");
    assertThat(engine.snapshot().node(Key.of("db:price")).value()).isEqualTo("12.50");
  }

  @Test
  void reloadFailsWhileAFileIsBroken() throws IOException {
    shell.write("appsettings.json", "{");
    Shell.Result result = as("ops", "reload");
    assertThat(result.failed(1)).startsWith("appsettings.json:1: ");
    assertThat(result.out()).isEqualTo("no change; the version is 1\n");
  }

  @Test
  void levelListsByPrefixAndSetsAnOverride() {
    assertThat(as("ops", "level", "COM").ok()).isEqualTo("com.shop = INFO  [Logback]\n");
    as("ops", "level", "root", "DEBUG").ok();
    assertThat(engine.snapshot().node(Key.of("Logging:LogLevel:Default")).value())
        .isEqualTo("DEBUG");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--format=json", "--format=flat"})
  void aReadOnlyRoleGetsTheSameExport(String format) {
    assertThat(as("viewer", "show", format).ok())
        .contains("\"12.50\"", "\"******\"", "${kept}", "com.shop")
        .isEqualTo(as("ops", "show", format).ok());
  }

  @Test
  void aReadOnlyRoleCanExplainButNotSet() {
    assertThat(as("viewer", "explain", "db.price").ok())
        .isEqualTo("db:price = 12.50  [appsettings.json:1]\n");
    assertThat(as("viewer", "set", "a", "1").failed(1))
        .isEqualTo("lamina: this JMX user may not do that; it takes the readwrite role\n");
  }

  @Test
  void aWrongPasswordIsNamedAsTheCause() {
    shell.variables.put("JMX_PASSWORD", "planted");
    assertThat(as("ops", "status").failed(1))
        .endsWith(" refuses the user or the password\n")
        .doesNotContain("planted");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void pidGetsTheSameAnswerAsAConnector() {
    long pid = ProcessHandle.current().pid();
    Path socket = CommandSocket.socketOf(pid).toPath();
    CommandLineServer server = new CommandLineServer(engine, LOGGERS, null);
    CompletableFuture<Shell.Result> command =
        CompletableFuture.supplyAsync(() -> shell.run("show", "db", "--pid=" + pid));
    await()
        .until(
            () -> {
              server.answer(socket);
              return command.isDone();
            });
    assertThat(command.join().ok()).contains("db:price").isEqualTo(as("ops", "show", "db").ok());
    assertThat(socket).doesNotExist();
  }

  private static final class DiscardingLog implements Log {
    @Override
    public void warn(String line) {}

    @Override
    public void audit(String line) {}

    @Override
    public void detail(String line) {}
  }
}
