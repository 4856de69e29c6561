package dev.lamina.smoke.remote;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import dev.lamina.testservers.EtcdCluster;
import dev.lamina.testservers.Relay;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Ten JVMs on a cluster of three. After each failure they all agree, or the answer has said which
 * don't.
 */
@Tag("slow")
class FleetFailuresIT {
  private static final String ROOT = "--user=root:marker";
  private static final String PREFIX = "/lamina/shop/";

  @RegisterExtension final Sandbox box = new Sandbox();
  private final List<Jvm> jvms = new ArrayList<>();
  private FleetApps fleet;

  private void assertAllHave(String size) {
    jvms.forEach(jvm -> assertThat(jvm.ask("size")).as("%s", jvm).isEqualTo(size));
  }

  /** The roles are those of the manual, line for line. */
  private void requireLogins(EtcdCluster etcd) throws IOException {
    for (String line : Files.readAllLines(Sandbox.ROOT.resolve("docs/guides/fleet.md"))) {
      if (line.startsWith("etcdctl role ")) {
        etcd.ctl(
            line.substring("etcdctl ".length())
                .replace("${P}", PREFIX)
                .replace("$P", PREFIX)
                .split(" ", -1));
      }
    }
    for (String user : List.of("root", "shop-member", "shop-operator")) {
      etcd.ctl("user", "add", user + ":marker");
      etcd.ctl("user", "grant-role", user, user);
    }
    etcd.ctl("auth", "enable");
    box.variables.put("LAMINA__ETCD__USER", "shop-operator");
    box.variables.put("LAMINA__ETCD__PASSWORD", "marker");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void allAgreeAfterEachFailure(boolean withLogins) throws IOException {
    try (EtcdCluster etcd = EtcdCluster.start(3);
        Relay ofMember = new Relay(etcd.port());
        Relay ofCommand = new Relay(etcd.port())) {
      String url = "etcd://" + etcd.hosts() + PREFIX;
      fleet = new FleetApps(box, url);
      if (withLogins) {
        requireLogins(etcd);
      }
      String login = "-DLamina:Etcd:User=" + (withLogins ? "shop-member" : "");
      jvms.add(fleet.start("remote", "etcd://127.0.0.1:" + ofMember.port() + PREFIX, login));
      for (int n = 1; n < 9; n++) {
        jvms.add(fleet.start("plain" + n, url, login));
      }
      jvms.add(fleet.startBoot("boot", login));
      fleet.awaitMembers(10);
      fleet.ok("set", "pool:size", "11");
      assertAllHave("11");

      aMemberIsCutOffAcrossAnExpiry(ofMember);
      aCommandIsKilledBetweenItsSteps(ofCommand);
      twoCommandsRunAtOnce(url);
      theLeaderIsKilled(etcd, url);
      aJvmIsKilled();

      String[] listing =
          Stream.concat(
                  Stream.of("get", PREFIX, "--prefix", "--keys-only"),
                  Stream.of(ROOT).filter(root -> withLogins))
              .toArray(String[]::new);
      Jvm.await()
          .untilAsserted(
              () ->
                  assertThat(etcd.ctl(listing).lines().filter(line -> !line.isBlank()))
                      .hasSize(9 + 1));
      if (withLogins) {
        box.variables.put("LAMINA__ETCD__USER", "shop-member");
        assertThat(fleet.lamina("set", "pool:size", "99").stderr()).contains("etcd denies");
      }
    }
  }

  private void aMemberIsCutOffAcrossAnExpiry(Relay relay) {
    fleet.ok("set", "pool:size", "12", "--for", "8s");
    relay.silence();
    jvms.forEach(jvm -> jvm.awaitAnswer("size", "10"));

    fleet.awaitMembers(9);
    fleet.ok("set", "pool:size", "13");
    assertThat(jvms.get(0).ask("size")).isEqualTo("10");
    assertThat(jvms.get(0).ask("problems")).contains("cut off from its fleet");

    relay.resume();
    fleet.awaitMembers(10);
    jvms.get(0).awaitAnswer("size", "13");
    assertAllHave("13");
  }

  private void aCommandIsKilledBetweenItsSteps(Relay relay) {
    AtomicBoolean hasTried = new AtomicBoolean();
    relay.dropRequests(
        start -> {
          boolean isWrite = start.endsWith("/v3/kv/txn");
          hasTried.compareAndSet(false, isWrite);
          return isWrite;
        });
    Jvm command =
        fleet.begin("etcd://127.0.0.1:" + relay.port() + PREFIX, "set", "pool:size", "14");
    Jvm.await().untilTrue(hasTried);
    command.kill();

    assertThat(fleet.ok("explain", "pool:size")).doesNotContain("14 ");
    assertAllHave("13");
  }

  private void twoCommandsRunAtOnce(String url) {
    List<Jvm> commands =
        Stream.of("15", "16").map(size -> fleet.begin(url, "set", "pool:size", size)).toList();
    commands.forEach(command -> assertThat(command.exitCode()).as("%s", command).isZero());

    String last = jvms.get(0).ask("size");
    assertThat(last).isIn("15", "16");
    assertAllHave(last);
    fleet.ok("undo");
    assertAllHave(last.equals("15") ? "16" : "15");
  }

  private void theLeaderIsKilled(EtcdCluster etcd, String url) {
    String before = jvms.get(0).ask("size");
    Jvm command = fleet.begin(url, "set", "pool:size", "17");
    etcd.killLeader();
    command.finish();
    etcd.restart();

    if (command.exitCode() == 0) {
      assertAllHave("17");
    } else if (!command.stderr().contains("it is not known whether")) {
      assertAllHave(before);
    }
    fleet.awaitMembers(10);
    Jvm.await().until(() -> fleet.lamina("set", "pool:size", "18").exitCode() == 0);
    assertAllHave("18");
  }

  private void aJvmIsKilled() {
    jvms.remove(1).kill();
    Jvm refused = fleet.lamina("set", "pool:size", "19");
    assertThat(refused.stderr()).contains("(plain1): it has not answered");
    assertAllHave("18");

    fleet.awaitMembers(9);
    fleet.ok("set", "pool:size", "19");
    assertAllHave("19");
  }
}
