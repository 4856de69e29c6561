package dev.lamina.smoke.remote;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import dev.lamina.testservers.EtcdCluster;
import dev.lamina.testservers.PostgresServer;
import dev.lamina.testservers.Store;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** JVMs under the agent follow a real store through all that can happen to it. */
class FleetIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void twoJvmsFollowOneEtcdMember() throws Exception {
    try (EtcdCluster etcd = EtcdCluster.start(1)) {
      Fleet fleet = followEtcd(etcd, 2);
      sleepThroughACompaction(fleet, etcd);
      refuseAnInvalidValue(fleet, etcd, "etcd:/shop/pair/first (revision ");
      surviveAnOutage(fleet, etcd, "etcd is not available");
    }
  }

  @Test
  @Tag("slow")
  void tenJvmsFollowThreeEtcdMembers() throws Exception {
    try (EtcdCluster etcd = EtcdCluster.start(3)) {
      Fleet fleet = followEtcd(etcd, 10);
      for (int round = 0; round < 3; round++) {
        etcd.killLeader();
        followTransactions(fleet);
        etcd.restart();
      }
      sleepThroughACompaction(fleet, etcd);
      refuseAnInvalidValue(fleet, etcd, "etcd:/shop/pair/first (revision ");
      surviveAnOutage(fleet, etcd, "etcd is not available");
    }
  }

  @Test
  void twoJvmsFollowPostgres() {
    try (PostgresServer postgres = PostgresServer.start()) {
      Fleet fleet = new Fleet(box, postgres);
      fleet.grow(2);
      followTransactions(fleet);
      refuseAnInvalidValue(fleet, postgres, "(lamina_settings) row pair:first");
      surviveAnOutage(fleet, postgres, "the database can't be read");
    }
  }

  Fleet followEtcd(EtcdCluster etcd, int size) {
    // Between the two numbers in etcd's order, so that they come in different pages.
    Map<String, String> filler = new HashMap<>();
    for (int i = 0; i < 1100; i++) {
      filler.put("pair:more:" + i, "x");
    }
    etcd.set(filler);
    // Only the watch can bring a change.
    box.variables.put("LAMINA__ETCD__POLL_INTERVAL", "1h");
    Fleet fleet = new Fleet(box, etcd);
    fleet.grow(size);
    followTransactions(fleet);
    return fleet;
  }

  static void followTransactions(Fleet fleet) {
    for (int i = 0; i < 20; i++) {
      fleet.write();
    }
    fleet.awaitAgreement();
  }

  static void sleepThroughACompaction(Fleet fleet, EtcdCluster etcd) throws Exception {
    fleet.signal("STOP");
    // Or the events would wait for the JVMs in their sockets.
    etcd.kill();
    etcd.restart();
    fleet.write();
    fleet.write();
    etcd.put(Map.of("/elsewhere", "x"));
    etcd.compact();
    fleet.signal("CONT");
    fleet.awaitAgreement();
  }

  static void refuseAnInvalidValue(Fleet fleet, Store store, String origin) {
    store.set(Map.of("pair:first", "many", "zone", "new"));
    fleet.awaitProblem(origin, "\"many\"");
    fleet.assertAllHold();
    for (Jvm jvm : fleet.jvms) {
      jvm.awaitStderr("\"many\"");
      assertThat(jvm.ask("get zone")).isEqualTo("(not set)");
    }
    fleet.write();
    fleet.awaitAgreement();
  }

  static void surviveAnOutage(Fleet fleet, Store store, String cause) {
    store.kill();
    Jvm withoutCache = fleet.start("empty", "2s");
    assertThat(fleet.jvms.remove(0).exitCode()).isZero();
    fleet.jvms.add(fleet.start("jvm0", "500ms"));

    fleet.awaitProblem(cause);
    fleet.assertAllHold();
    assertThat(fleet.jvms.get(0).ask("Sources"))
        .contains("state=down", cause)
        .doesNotContain(PostgresServer.PASSWORD);
    assertThat(fleet.jvms.get(fleet.jvms.size() - 1).ask("Sources")).contains("state=cached");
    assertThat(withoutCache.exitCode()).isEqualTo(78);
    assertThat(withoutCache.stderr()).contains(store.location()).doesNotContain("\tat ");

    store.restart();
    fleet.write();
    fleet.awaitAgreement();
    fleet.jvms.forEach(jvm -> assertThat(jvm.stderr()).doesNotContain(PostgresServer.PASSWORD));
  }
}
