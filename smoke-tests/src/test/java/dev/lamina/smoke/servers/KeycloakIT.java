package dev.lamina.smoke.servers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import dev.lamina.smoke.guest.Libraries;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real Keycloak, and so Quarkus, shows its configuration with no option. */
@Tag("slow")
class KeycloakIT {
  private static final String HOME = "keycloak-26.5.6";

  @RegisterExtension final Sandbox box = new Sandbox();

  private final int port = Ports.free(1).get(0);
  private final String settings =
      """
      http-host=127.0.0.1
      http-port=%d
      cache=local
      db-password=MARK-db
      https-trust-store-password=${SHOP_WORD}
      spi-shop--default--greeting=Hello ${kc.cache}
      tracing-header-x-team=MARK-team
      vault-pass=MARK-vault
      """
          .formatted(port);

  private Jvm start(boolean isAttached) {
    Jvm unzip = box.tool("jar", List.of("xf", Libraries.of("keycloak").get(0).toString()));
    assertThat(unzip.exitCode()).as("%s", unzip).isZero();
    box.write(HOME + "/conf/keycloak.conf", settings);
    box.write(HOME + "/conf/quarkus.properties", "quarkus.http.idle-timeout=29M\n");
    Jvm keytool =
        box.tool(
            "keytool",
            List.of(
                "-importpass",
                "-alias",
                "kc.spi-shop--default--motto",
                "-keystore",
                "shop.p12",
                "-storepass",
                "MARK-opens"));
    keytool.send("MARK-motto");
    assertThat(keytool.exitCode()).as("%s", keytool).isZero();
    box.variables.putAll(
        Map.of(
            "PATH", "/usr/bin:/bin",
            "JAVA_HOME", Sandbox.JDK.toString(),
            "JAVA_OPTS_APPEND",
                "-XX:TieredStopAtLevel=1 " + String.join(" ", RunningServer.flags(isAttached)),
            "SHOP_WORD", "MARK-word",
            "KC_BOOTSTRAP_ADMIN_USERNAME", "admin",
            "KC_BOOTSTRAP_ADMIN_PASSWORD", "MARK-admin"));
    // After it has built itself in a first JVM, the script becomes the server's.
    Jvm jvm =
        box.tool(
            "/bin/sh",
            List.of(
                HOME + "/bin/kc.sh",
                "start-dev",
                "--http-management-host=127.0.0.1",
                "--config-keystore=" + box.folder.resolve("shop.p12"),
                "--config-keystore-password",
                "MARK-opens",
                "--https-key-store-password",
                "two words, MARK"));
    assertThat(jvm.awaitLine("Listening on")).contains("http://127.0.0.1:" + port);
    return jvm;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void showsItsSourcesWithoutSecrets(boolean isAttached) {
    RunningServer server = RunningServer.of(box, start(isAttached), isAttached);

    String conf = "app: " + HOME + "/conf/";
    assertThat(server.lamina("show"))
        .contains(
            "kc:http-port " + port + " " + conf + "keycloak.conf:2",
            "kc:spi-shop--default--greeting Hello local " + conf + "keycloak.conf:6",
            "quarkus:http:idle-timeout 29M " + conf + "quarkus.properties:1",
            "kc:http-management-host 127.0.0.1 app: argument --http-management-host",
            "kc:bootstrap-admin-username admin app: variable KC_BOOTSTRAP_ADMIN_USERNAME",
            "kc:hostname-strict false app: ",
            "kc:config:args ******",
            "quarkus:datasource:password ******")
        .containsPattern("kc:spi-shop--default--motto \\*{6} app: .*KeyStore");
    for (String secret :
        List.of("quarkus.http.ssl.certificate.key-store-password", "kc.config.args", "shop.word")) {
      assertThat(server.lamina("explain", secret)).contains("= ******", "needs restart");
    }
    assertThat(server.lamina("status"))
        .contains("Healthy: true", conf + "keycloak.conf: observed, 8 keys")
        .doesNotContain("changed on disk", "not understood");
    server.assertMBeansShow("kc", "kc:http-port = " + port);

    box.write(HOME + "/conf/keycloak.conf", settings.replace("MARK-db", "MARK-new"));
    assertThat(server.lamina("status")).contains("a restart changes kc.db-password");
  }
}
