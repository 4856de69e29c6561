package dev.lamina.runtime.internal.store;

import static dev.lamina.runtime.internal.store.FixedContext.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.lamina.runtime.ConfigBuilder;
import dev.lamina.runtime.LoadedConfig;
import dev.lamina.runtime.internal.store.etcd.EtcdProvider;
import dev.lamina.runtime.internal.store.jdbc.JdbcProvider;
import dev.lamina.spi.Source;
import dev.lamina.testservers.EtcdCluster;
import dev.lamina.testservers.PostgresServer;
import dev.lamina.testservers.Relay;
import dev.lamina.testservers.Store;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the counts of the manual's sizing note, and prints its other figures. */
@Tag("slow")
@EnabledOnOs(OS.LINUX)
class StoreCostTest {
  static final int ROUNDS = 1000;
  static final String RANGE = "/v3/kv/range";

  interface Step {
    void run() throws Exception;
  }

  static void fill(Store store) {
    Map<String, String> values = new HashMap<>();
    for (int i = 0; i < 200; i++) {
      values.put("section" + i / 10 + ":setting" + i, "twenty characters ..");
    }
    store.set(values);
  }

  static void measure(String what, Store store, Relay relay, Step step) throws Exception {
    step.run();
    Duration cpu = store.cpuTime();
    long bytes = relay.totalBytes();
    for (int i = 0; i < ROUNDS; i++) {
      step.run();
    }
    System.out.printf(
        "%s: %d bytes, %.2f ms of the server's processor%n",
        what,
        (relay.totalBytes() - bytes) / ROUNDS,
        store.cpuTime().minus(cpu).toMillis() / (double) ROUNDS);
  }

  @Test
  void etcd() throws Exception {
    try (EtcdCluster etcd = EtcdCluster.start(1);
        Relay relay = new Relay(etcd.port())) {
      fill(etcd);
      String location = "etcd://127.0.0.1:" + relay.port() + "/shop/";
      List<String> requests = new CopyOnWriteArrayList<>();
      relay.onRequest(
          text ->
              requests.addAll(
                  text.startsWith("POST") ? List.of(text.split(" ", 3)[1]) : List.of()));
      try (LoadedConfig config = ConfigBuilder.empty().source(location).build()) {
        await().until(() -> requests.size() == 3);
        etcd.set(Map.of("port", "80"));
        await().until(() -> config.find("port").isPresent());
        assertThat(requests).startsWith(RANGE, "/v3/watch", RANGE).hasSizeBetween(3, 4);
        assertThat(relay.totalConnections()).isEqualTo(2);
      }
      relay.onRequest(text -> {});
      try (Source source = new EtcdProvider().open(location, new FixedContext())) {
        measure("etcd read", etcd, relay, () -> assertThat(values(source)).hasSize(201));
        measure("etcd check", etcd, relay, () -> assertThat(source.changed()).isFalse());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void postgres(boolean keep) throws Exception {
    FixedContext context =
        new FixedContext()
            .with("Lamina:Jdbc:KeepConnection", keep)
            .with("Lamina:Jdbc:User", PostgresServer.USER)
            .with("Lamina:Jdbc:Password", PostgresServer.PASSWORD);
    try (PostgresServer postgres = PostgresServer.start();
        Relay relay = new Relay(postgres.port());
        Source source =
            new JdbcProvider()
                .open("jdbc:postgresql://127.0.0.1:" + relay.port() + "/postgres", context)) {
      fill(postgres);
      measure(
          "PostgreSQL poll, KeepConnection=" + keep,
          postgres,
          relay,
          () -> assertThat(values(source)).hasSize(200));
      assertThat(relay.totalConnections()).isEqualTo(keep ? 1 : ROUNDS + 1);
    }
  }
}
