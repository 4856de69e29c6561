package dev.lamina.smoke.servers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real Kafka shows its configuration with no option. */
@Tag("slow")
class KafkaIT {
  private static final String SETTINGS =
      """
      log.retention.hours=100
      ssl.keystore.password=MARK-store
      ssl.key.password=MARK-key
      ssl.keystore.key=-----BEGIN PRIVATE KEY----- MARK -----END PRIVATE KEY-----
      delegation.token.secret.key=MARK-token
      listener.name.inner.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required \\
        username="admin" password="MARK-jaas" user_alice="MARK-alice";
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  @ParameterizedTest
  @CsvSource({"V3,false", "V3,true", "V4,false", "V4,true"})
  void showsItsFileWithoutSecrets(Kafka kafka, boolean isAttached) throws IOException {
    Jvm jvm = kafka.start(box, RunningServer.flags(isAttached), SETTINGS);
    RunningServer server = RunningServer.of(box, jvm, isAttached);

    assertThat(jvm.stdout()).contains("log.retention.hours = 100");
    assertThat(server.lamina("show"))
        .contains(
            "log:retention:hours 100 app: server.properties:1",
            "ssl:keystore:password ****** app: server.properties:2",
            "inner:plain:sasl:jaas:config");
    assertThat(server.lamina("explain", "listener.name.inner.plain.sasl.jaas.config"))
        .contains("******", "needs restart app: server.properties");
    assertThat(server.lamina("status"))
        .contains("Healthy: true", "app: server.properties: observed");
    server.assertMBeansShow("ssl", "log:retention:hours = 100");

    String file = Files.readString(box.folder.resolve("server.properties"));
    box.write("server.properties", file.replace("MARK-key", "MARK-new"));
    assertThat(server.lamina("status")).contains("a restart changes ssl.key.password");
  }
}
