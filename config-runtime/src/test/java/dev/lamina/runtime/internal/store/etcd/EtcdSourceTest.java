package dev.lamina.runtime.internal.store.etcd;

import static dev.lamina.runtime.internal.store.FixedContext.entries;
import static dev.lamina.runtime.internal.store.FixedContext.values;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.lamina.runtime.internal.store.BuiltInStore;
import dev.lamina.runtime.internal.store.FixedContext;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.spi.Source;
import dev.lamina.testservers.EtcdCluster;
import dev.lamina.testservers.FixedAnswer;
import dev.lamina.testservers.Relay;
import java.io.IOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EtcdSourceTest {
  @AutoClose static EtcdCluster etcd;

  final String prefix = "/" + UUID.randomUUID() + "/";
  final FixedContext context = new FixedContext();
  final AtomicInteger signals = new AtomicInteger();
  @AutoClose Relay relay;
  @AutoClose Source source;

  @BeforeAll
  static void startEtcd() {
    etcd = EtcdCluster.start(1);
  }

  @BeforeEach
  void openThroughARelay() throws IOException {
    relay = new Relay(etcd.port());
    source = open("127.0.0.1:" + relay.port());
  }

  Source open(String hosts) {
    return new EtcdProvider().open("etcd://" + hosts + prefix, context);
  }

  long put(String key, String value) {
    return etcd.put(Map.of(prefix + key, value));
  }

  @Test
  void slashesSeparateSegmentsAndNeighboursAreLeftOut() throws IOException {
    put("db/pool/size", "5");
    put("db/", "");
    put("empty", "");
    put("hosts/a.example.com/name", "Zoë ${literal}");
    etcd.put(Map.of(prefix.substring(0, prefix.length() - 1) + "0", "next door"));
    assertThat(values(source))
        .isEqualTo(
            Map.of("db:pool:size", "5", "empty", "", "hosts:a.example.com:name", "Zoë ${literal}"));
  }

  @Test
  void originShowsKeyAndRevision() throws IOException {
    long revision = put("port", "80");
    put("zone", "a");
    assertThat(entries(source).get(0).source())
        .isEqualTo("etcd:" + prefix + "port (revision " + revision + ")");
  }

  @Test
  void twoSpellingsOfOneKeyAreAnErrorThatNamesBoth() {
    put("max-size", "1");
    put("maxSize", "2");
    assertThatIOException()
        .isThrownBy(() -> values(source))
        .withMessageContainingAll(prefix + "max-size", prefix + "maxSize", "twice");
  }

  @Test
  void binaryValueIsRefusedByName() {
    String key = Base64.getEncoder().encodeToString((prefix + "blob").getBytes(UTF_8));
    etcd.call("/v3/kv/put", "{\"key\":\"" + key + "\",\"value\":\"/w==\"}");
    assertThatThrownBy(() -> values(source)).hasMessageContainingAll("blob", "not UTF-8");
  }

  Map<String, String> manyKeys(String value) {
    Map<String, String> keys = new HashMap<>();
    for (int i = 0; i < 2500; i++) {
      keys.put(prefix + "k" + i, value);
    }
    return keys;
  }

  void beforeTheSecondPage(Runnable action) {
    AtomicInteger requests = new AtomicInteger();
    relay.onRequest(
        text -> {
          if (text.startsWith("POST /v3/kv/range") && requests.incrementAndGet() == 2) {
            action.run();
          }
        });
  }

  @Test
  void allPagesComeFromOneRevision() throws IOException {
    etcd.put(manyKeys("old"));
    beforeTheSecondPage(() -> etcd.put(manyKeys("new")));
    assertThat(values(source).values()).hasSize(2500).containsOnly("old");
    assertThat(values(source).values()).hasSize(2500).containsOnly("new");
  }

  @Test
  void compactionBetweenPagesStartsTheReadOver() throws IOException {
    etcd.put(manyKeys("old"));
    beforeTheSecondPage(
        () -> {
          etcd.put(manyKeys("new"));
          etcd.compact();
        });
    assertThat(values(source).values()).hasSize(2500).containsOnly("new");
  }

  @Test
  void tooMuchDataIsRefused() {
    for (int i = 0; i < 17; i++) {
      put("k" + i, "x".repeat(1 << 20));
    }
    source = open(etcd.hosts());
    assertThatIOException().isThrownBy(() -> values(source)).withMessageContaining("16 MiB");
  }

  @Test
  void pollSeesPutsAndDeletesUnderThePrefixOnly() throws IOException {
    assertThat(values(source)).isEmpty();
    assertThat(source.changed()).isFalse();
    put("a", "1");
    put("b", "1");
    assertThat(source.changed()).isTrue();
    values(source);
    etcd.put(Map.of("/elsewhere", "1"));
    assertThat(source.changed()).isFalse();
    put("b", "2");
    assertThat(source.changed()).isTrue();
    values(source);
    etcd.ctl("del", prefix + "a");
    assertThat(source.changed()).isTrue();
  }

  @Test
  void watchSignalsEachTransaction() {
    source.watch(signals::incrementAndGet);
    await().until(() -> signals.get() == 1);
    etcd.put(Map.of(prefix + "a", "1", prefix + "b", "x".repeat(200_000)));
    await().until(() -> signals.get() == 2);
    etcd.ctl("del", prefix + "a");
    await().until(() -> signals.get() == 3);
  }

  @Test
  void pollReplacesAWatchThatDiedInSilence() throws IOException {
    source.watch(signals::incrementAndGet);
    await().until(() -> signals.get() == 1);
    relay.silence();
    relay.resume();
    put("a", "1");
    assertThat(source.changed()).isTrue();
    await().until(() -> signals.get() == 3);
    put("a", "2");
    await().until(() -> signals.get() == 4);
  }

  @Test
  void hangingMemberIsTimedOutAndAnotherServes() throws IOException {
    put("a", "1");
    relay.silence();
    context.with("Lamina:Etcd:Timeout", "300ms");
    source = open("127.0.0.1:" + relay.port());
    assertThatIOException()
        .isThrownBy(() -> values(source))
        .withMessageContaining(relay.port() + ": no answer within 300ms");
    await().until(() -> relay.openConnections() == 0);

    // The first member is chosen at random, so go on until it was the hanging one.
    context.with("Lamina:Etcd:Timeout", "1500ms");
    for (int before = relay.totalConnections(); relay.totalConnections() == before; ) {
      try (Source both = open("127.0.0.1:" + relay.port() + "," + etcd.hosts())) {
        assertThat(values(both)).containsEntry("a", "1");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"{}", "<html>"})
  void anotherKindOfServerIsNotTakenForAnEmptyPrefix(String body) throws IOException {
    try (FixedAnswer other = FixedAnswer.of(200, body)) {
      source = open(other.host());
      assertThatIOException().isThrownBy(() -> values(source)).withMessageContaining("not etcd's");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "400, rpc not supported for learner",
    "503, rpc not supported for learner",
    "400, what a later version says",
    "403, permission denied"
  })
  void memberThatRefusesIsPassedOver(int status, String reason) throws IOException {
    put("a", "1");
    try (FixedAnswer odd = FixedAnswer.of(status, "{\"message\":\"etcdserver: " + reason + "\"}")) {
      // The first member is chosen at random, so go on until it was the refusing one.
      while (odd.requests().isEmpty()) {
        try (Source both = open(odd.host() + "," + etcd.hosts())) {
          assertThat(values(both)).containsEntry("a", "1");
        }
      }
    }
  }

  @Test
  void learnerAloneIsNotTakenForAWrongPassword() throws IOException {
    String body = "{\"code\":9,\"message\":\"etcdserver: rpc not supported for learner\"}";
    try (FixedAnswer learner = FixedAnswer.of(400, body)) {
      source = open(learner.host());
      assertThatIOException()
          .isThrownBy(() -> values(source))
          .withMessageContainingAll("not available", "learner")
          .withMessageNotContaining("Password");
    }
  }

  @Test
  void idleConnectionThatWasDroppedIsReplacedWithoutAnError() throws IOException {
    values(source);
    values(source);
    assertThat(relay.totalConnections()).isEqualTo(1);
    relay.dropConnections();
    assertThat(values(source)).isEmpty();
  }

  @Test
  void namedProxyIsAskedForATunnel() throws IOException {
    put("a", "1");
    relay.actAsProxy(200);
    List<String> requests = new CopyOnWriteArrayList<>();
    relay.onRequest(requests::add);
    context.with("Lamina:Etcd:Proxy", "127.0.0.1:" + relay.port());
    source = open("localhost:1");
    assertThat(values(source)).containsEntry("a", "1");
    assertThat(requests.get(0)).startsWith("CONNECT localhost:1 HTTP/1.1");

    relay.actAsProxy(407);
    relay.dropConnections();
    assertThatIOException()
        .isThrownBy(() -> values(source))
        .withMessageContaining(relay.port() + ": the proxy answers HTTP 407");
    context.with("Lamina:Etcd:Proxy", "http://proxy");
    assertThatThrownBy(() -> open("localhost:1")).hasMessageContaining("proxy.internal:3128");
  }

  List<Fault> warnings() {
    return BuiltInStore.warningsOf(source);
  }

  @Test
  void watchThatKeepsFailingIsAWarningUntilItWorks() throws IOException {
    values(source);
    relay.dropRequests("POST /v3/watch"::equals);
    source.watch(signals::incrementAndGet);
    await().until(() -> signals.get() == 1);
    assertThat(values(source)).isEmpty();
    assertThat(warnings())
        .singleElement()
        .matches(Fault::isWarning)
        .asString()
        .contains("the watch keeps failing", "30s", "Lamina:Etcd:PollInterval");
    relay.dropRequests(start -> false);
    await().until(() -> warnings().isEmpty());
  }

  @Test
  void watchThatIsAcceptedAndEndsAtOnceIsAWarningToo() throws IOException {
    try (FixedAnswer cutting = FixedAnswer.of(200, "{\"result\":{\"created\":true}}\n")) {
      source = open(cutting.host());
      source.watch(signals::incrementAndGet);
      await().untilAsserted(() -> assertThat(warnings()).asString().contains("stream was ended"));
    }
  }

  @Test
  void outageIsNoWarningOfTheWatchWhileItLastsOrAfterwards() throws IOException {
    relay.dropRequests(start -> true);
    source.watch(signals::incrementAndGet);
    await().until(() -> signals.get() == 1);
    assertThatIOException().isThrownBy(() -> values(source));
    assertThat(warnings()).isEmpty();
    relay.dropRequests(start -> false);
    values(source);
    assertThat(warnings()).isEmpty();
  }

  @Test
  void watchOutlivesErrorsAndInterrupts() {
    source.watch(
        () -> {
          // The second error comes while the first is being reported.
          if (signals.incrementAndGet() <= 2) {
            Thread.currentThread().interrupt();
            throw new OutOfMemoryError();
          }
        });
    await().until(() -> signals.get() == 3);
    put("a", "1");
    await().until(() -> signals.get() == 4);
  }

  @Test
  void closeLeavesNoThreadAndNoConnection() throws IOException {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    values(source);
    source.watch(signals::incrementAndGet);
    await().until(() -> signals.get() == 1);
    Set<Thread> ours = new HashSet<>(Thread.getAllStackTraces().keySet());
    ours.removeAll(before);
    ours.removeIf(thread -> !thread.getName().matches("lamina-.*|HttpClient-.*"));
    assertThat(ours)
        .allMatch(Thread::isDaemon)
        .extracting(Thread::getName)
        .contains("lamina-etcd-watch");

    source.close();
    await().untilAsserted(() -> assertThat(ours).noneMatch(Thread::isAlive));
    await().until(() -> relay.openConnections() == 0);
  }
}
