package dev.lamina.smoke.remote;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import dev.lamina.testservers.EtcdCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What only a real JVM shows of a fleet's member. */
class FleetMemberIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void joinsWhenEtcdIsBackAndLeavesAsItEnds() {
    try (EtcdCluster etcd = EtcdCluster.start(1)) {
      FleetApps fleet = new FleetApps(box, etcd.location());
      etcd.kill();
      Jvm app = fleet.start("a", etcd.location(), "-DLamina:Fleet:Lease=1h");
      app.awaitStderr("warning: this JVM is cut off from its fleet");
      assertThat(app.ask("size")).isEqualTo("10");

      etcd.restart();
      fleet.awaitMembers(1);
      fleet.ok("set", "pool:size=20", "port=81");
      assertThat(app.ask("size")).isEqualTo("20");
      assertThat(app.ask("port")).as("bound once, after the fleet's value came").isEqualTo("80");
      assertThat(fleet.ok("explain", "port"))
          .contains("what is read at start never gets the fleet's value");
      assertThat(app.ask("problems")).isEqualTo("[]");

      app.kill();
      Jvm successor = fleet.start("a", etcd.location(), "-DLamina:Fleet:Lease=1h");
      Jvm.await()
          .untilAsserted(
              () ->
                  assertThat(fleet.ok("ps").lines().skip(1))
                      .singleElement()
                      .asString()
                      .contains(" " + successor.pid() + " "));
      assertThat(successor.ask("size")).isEqualTo("20");
      successor.send("0 exit");
      fleet.awaitMembers(0);
    }
  }

  @Test
  void aValueThatSpringCannotBindDoesNotEndItsStart() throws IOException {
    try (EtcdCluster etcd = EtcdCluster.start(1)) {
      FleetApps fleet = new FleetApps(box, etcd.location());
      Jvm other = box.start("fleet=" + etcd.location(), "Repl");
      fleet.awaitMembers(1);
      fleet.ok("set", "pool:size", "many");
      Path hold = box.write("hold", "");
      Jvm boot = fleet.startBoot("boot");
      boot.awaitLine("starting");
      // By the time that a JVM which is started now has joined, the other would have too.
      fleet.start("later", etcd.location()).ask("size");
      Jvm.await().until(() -> fleet.ok("ps").contains("later"));
      assertThat(fleet.ok("ps")).doesNotContain("boot");

      Files.delete(hold);
      fleet.awaitMembers(3);

      assertThat(boot.ask("size")).isEqualTo("10");
      assertThat(boot.ask("problems")).contains("the fleet's override is left out");
      assertThat(other.ask("get pool:size")).isEqualTo("many");
    }
  }
}
