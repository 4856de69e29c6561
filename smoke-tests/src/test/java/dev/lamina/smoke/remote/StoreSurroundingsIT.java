package dev.lamina.smoke.remote;

import static dev.lamina.smoke.remote.Fleet.FAST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import dev.lamina.testservers.EtcdCluster;
import dev.lamina.testservers.Relay;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Stores under what only a whole JVM has: its resolver, its proxies and its state folder. */
class StoreSurroundingsIT {
  @AutoClose static EtcdCluster etcd;

  @RegisterExtension final Sandbox box = new Sandbox();

  @BeforeAll
  static void startEtcd() {
    etcd = EtcdCluster.start(1);
  }

  @BeforeEach
  void compile() {
    etcd.set(Map.of("zone", "a"));
    box.compile(Repl.SOURCE);
    box.variables.put("LAMINA__START_TIMEOUT", "2m");
    box.variables.put("LAMINA__ETCD__TIMEOUT", "1m");
  }

  static void assertFollowsEtcd(Jvm app) {
    assertThat(app.ask("get zone")).isEqualTo("a");
    etcd.set(Map.of("zone", "b"));
    app.awaitAnswer("get zone", "b");
  }

  @Test
  void composeNameWhoseFirstAddressIsDeadIsServedByTheSecond() {
    // The server listens on 127.0.0.1 alone.
    box.write("hosts", "127.0.0.2 shop_etcd_1\n127.0.0.1 shop_etcd_1\n");
    String source = "source=etcd://shop_etcd_1:" + etcd.port() + "/shop/";
    Jvm app = box.start(source, FAST, "-Djdk.net.hosts.file=hosts", "Repl");
    assertFollowsEtcd(app);
    assertThat(app.ask("problems")).isEqualTo("[]");
  }

  @Test
  void noProxyOfTheAppGetsEtcdsTraffic() throws IOException {
    try (Relay proxy = new Relay(etcd.port())) {
      box.write("hosts", "127.0.0.1 etcd.test\n");
      box.write(
          "appsettings.json",
          "{\"SystemProperties\": {\"http.proxyHost\": \"127.0.0.1\", \"http.proxyPort\": %d}}"
              .formatted(proxy.port()));
      Jvm app =
          box.start(
              "source=etcd://etcd.test:" + etcd.port() + "/shop/",
              FAST,
              "-Djdk.net.hosts.file=hosts",
              "-DsocksProxyHost=127.0.0.1",
              "-DsocksProxyPort=" + proxy.port(),
              "-DsocksNonProxyHosts=",
              "Repl");
      assertFollowsEtcd(app);
      assertThat(proxy.totalConnections()).isZero();
    }
  }

  @Test
  void failingWatchIsLoggedAndPollsGoOnEvenWhenStrict() throws IOException {
    try (Relay relay = new Relay(etcd.port())) {
      relay.dropRequests("POST /v3/watch"::equals);
      box.variables.put("LAMINA__ETCD__POLL_INTERVAL", "200ms");
      String source = "source=etcd://127.0.0.1:" + relay.port() + "/shop/";
      Jvm app = box.start("strict=true," + source, FAST, "Repl");
      app.awaitStderr("the watch keeps failing");
      assertThat(app.ask("problems")).contains("the watch keeps failing");
      assertFollowsEtcd(app);
      relay.dropRequests(start -> false);
      app.awaitAnswer("problems", "[]");
    }
  }

  /** The file is as the release wrote it. The database has no table now, and so it is down. */
  @Test
  void releasedCacheOfAUrlWithAnAtSignIsFoundAndShowsNoPassword() {
    box.use(List.of(Sandbox.jarOf(org.h2.Driver.class)));
    box.write("init.sql", "SELECT 1");
    box.write(
        "state/cache-b0aaa044773d2f53bab372bc.json",
        """
        {"format": 1, "layers": [{"entries": [{"names": ["zone"], "value": "a",
          "source": "jdbc:h2:mem://db:******@tail (lamina_settings) row zone", "line": 0}]}]}
        """);
    box.variables.put("LAMINA__START_TIMEOUT", "200ms");
    String url = "jdbc:h2:mem://db:1;INIT=RUNSCRIPT FROM 'init.sql';PASSWORD=head@tail";
    Jvm app = box.start("state=state,source=" + url, FAST, "Repl");
    assertThat(app.ask("get zone")).isEqualTo("a");
    assertThat(app.ask("explain zone")).contains("jdbc:h2:mem://db:1 (lamina_settings) row zone");
    assertThat(app.ask("problems") + app.finish().stderr()).doesNotContain("head", "tail");
  }
}
