package dev.lamina.smoke.ops;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import io.prometheus.jmx.JavaAgent;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The manual's configuration, with the real Prometheus JMX exporter. */
class MonitoringIT {
  private static final Pattern YAML = Pattern.compile("(?s)```yaml\n(.*?)```");

  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void theExporterHasTheNumbersThatTheAlertsName() throws Exception {
    List<String> blocks =
        YAML.matcher(Files.readString(Sandbox.ROOT.resolve("docs/guides/operations.md")))
            .results()
            .map(block -> block.group(1))
            .toList();
    box.compile(Repl.SOURCE).write("exporter.yaml", blocks.get(0));
    int port;
    try (ServerSocket free = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Jvm app =
        box.start(
            "",
            "-javaagent:"
                + Sandbox.jarOf(JavaAgent.class)
                + "=127.0.0.1:"
                + port
                + ":exporter.yaml",
            "Repl");
    app.ask("set a 1");
    box.write("appsettings.json", "{");

    URL metrics = URI.create("http://127.0.0.1:" + port + "/metrics").toURL();
    Jvm.await()
        .untilAsserted(
            () ->
                assertThat(textAt(metrics))
                    .contains(
                        "lamina_errors 1.0",
                        "lamina_changes 1.0",
                        "lamina_overrides 1.0",
                        "lamina_refusals 1.0"));
    assertThat(
            Pattern.compile("lamina_\\w+").matcher(blocks.get(1)).results().map(MatchResult::group))
        .hasSize(2)
        .allSatisfy(name -> assertThat(textAt(metrics)).contains("\n" + name + " "));
  }

  private static String textAt(URL address) throws IOException {
    try (InputStream in = address.openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
