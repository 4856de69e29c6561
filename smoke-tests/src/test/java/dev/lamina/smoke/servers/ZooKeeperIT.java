package dev.lamina.smoke.servers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import dev.lamina.smoke.guest.Libraries;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real ZooKeeper shows its configuration with no option. */
@Tag("slow")
class ZooKeeperIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void showsItsFileWithoutSecrets(boolean isAttached) {
    box.write(
        "zoo.cfg",
        """
        tickTime=2500
        ssl.keyStore.password=MARK-store
        DigestAuthenticationProvider.superDigest=super:MARK-digest
        dataDir=data
        clientPortAddress=127.0.0.1
        clientPort=%d
        admin.enableServer=false
        """
            .formatted(Ports.free(1).get(0)));
    box.write("jaas.conf", "Unused {\n  a.DigestLoginModule required user_bob=\"MARK-bob\";\n};\n");
    List<String> command = new ArrayList<>(RunningServer.flags(isAttached));
    command.addAll(List.of("-cp", Sandbox.join(Libraries.of("zookeeper"))));
    command.addAll(List.of("-Djava.security.auth.login.config=jaas.conf"));
    command.addAll(List.of("org.apache.zookeeper.server.quorum.QuorumPeerMain", "zoo.cfg"));
    Jvm jvm = box.tool("java", command);
    jvm.awaitLine("Using checkIntervalMs");
    RunningServer server = RunningServer.of(box, jvm, isAttached);

    assertThat(jvm.stdout()).contains("Created server with tickTime 2500");
    assertThat(server.lamina("show"))
        .contains("tickTime 2500 app: zoo.cfg:1", "ssl:keyStore:password ****** app: zoo.cfg:2");
    assertThat(server.lamina("explain", "DigestAuthenticationProvider.superDigest"))
        .contains("******", "needs restart app: zoo.cfg");
    assertThat(server.lamina("status"))
        .contains(
            "Healthy: true", "app: zoo.cfg: observed, 7 keys", "app: jaas.conf: not understood");
    server.assertMBeansShow("ssl", "tickTime = 2500");
  }
}
