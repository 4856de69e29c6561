package dev.lamina.runtime.internal.store.etcd;

import static dev.lamina.runtime.internal.store.FixedContext.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import dev.lamina.runtime.internal.store.FixedContext;
import dev.lamina.spi.Source;
import dev.lamina.testservers.EtcdCluster;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class EtcdLoginTest {
  static final String ROOT = "--user=root:root";
  @AutoClose static EtcdCluster etcd;

  final FixedContext context = new FixedContext();
  @AutoClose Source source = new EtcdProvider().open(etcd.location(), context);

  @BeforeAll
  static void startEtcd() {
    etcd = EtcdCluster.start(1);
    etcd.set(Map.of("port", "80"));
    etcd.ctl("user", "add", "root:root");
    etcd.ctl("user", "grant-role", "root", "root");
    etcd.ctl("role", "add", "reader");
    etcd.ctl("role", "grant-permission", "reader", "--prefix", "read", "/shop/");
    etcd.ctl("auth", "enable");
  }

  void addUser(String name) {
    etcd.ctl(ROOT, "user", "add", name + ":marker");
    etcd.ctl(ROOT, "user", "grant-role", name, "reader");
    context.with("Lamina:Etcd:User", name).with("Lamina:Etcd:Password", "marker");
  }

  @Test
  void missingOrWrongLoginNamesTheSettings() {
    assertThatIOException()
        .isThrownBy(() -> values(source))
        .withMessageContaining("Lamina:Etcd:User");
    context.with("Lamina:Etcd:User", "root").with("Lamina:Etcd:Password", "marker");
    assertThatIOException()
        .isThrownBy(() -> values(source))
        .withMessageContainingAll("refuses", "authentication failed", "Lamina:Etcd:Password")
        .withMessageNotContaining("marker");
  }

  @Test
  void lackOfRightsSaysSo() {
    addUser("nosy");
    source =
        new EtcdProvider()
            .open("etcd://nosy:marker@" + etcd.hosts() + "/bank/", new FixedContext());
    assertThatIOException()
        .isThrownBy(() -> values(source))
        .withMessageContainingAll("permission denied", "grant");
  }

  @Test
  void readRenewsARevokedTokenWithTheCurrentPassword() throws IOException {
    addUser("rotated");
    assertThat(values(source)).containsEntry("port", "80");
    etcd.ctl(ROOT, "user", "delete", "rotated");
    etcd.ctl(ROOT, "user", "add", "rotated:second");
    etcd.ctl(ROOT, "user", "grant-role", "rotated", "reader");
    context.with("Lamina:Etcd:Password", "second");
    assertThat(values(source)).containsEntry("port", "80");
  }

  @Test
  void watchRenewsARevokedToken() throws IOException {
    addUser("watcher");
    values(source);
    etcd.ctl(ROOT, "user", "delete", "watcher");
    addUser("watcher");
    AtomicInteger signals = new AtomicInteger();
    source.watch(signals::incrementAndGet);
    await().until(() -> signals.get() == 1);
    etcd.ctl(ROOT, "put", "/shop/zone", "a");
    await().until(() -> signals.get() == 2);
  }

  @Test
  void passwordsCanBeRolledOutBeforeTheyAreDemanded() throws IOException {
    addUser("early");
    etcd.ctl(ROOT, "auth", "disable");
    try {
      assertThat(values(source)).containsEntry("port", "80");
    } finally {
      etcd.ctl("auth", "enable");
    }
    assertThat(values(source)).containsEntry("port", "80");
  }
}
