package dev.lamina.azure;

import static dev.lamina.runtime.internal.store.FixedContext.entries;
import static dev.lamina.runtime.internal.store.FixedContext.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

import com.azure.core.http.HttpMethod;
import com.azure.core.http.HttpRequest;
import com.azure.core.util.Context;
import dev.lamina.spi.Source;
import dev.lamina.testservers.AzureStub;
import dev.lamina.testservers.Certificates;
import dev.lamina.testservers.FixedAnswer;
import dev.lamina.testservers.KeyVaultStub;
import dev.lamina.testservers.KeyVaultStub.State;
import dev.lamina.testservers.Relay;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyVaultSourceTest {
  static Certificates certificates;

  final FixedTokenContext context = new FixedTokenContext(certificates);
  @AutoClose KeyVaultStub vault;
  @AutoClose Source source;

  @BeforeAll
  static void makeCertificates(@TempDir Path folder) {
    certificates = new Certificates(folder);
  }

  @BeforeEach
  void startVault() throws Exception {
    vault = new KeyVaultStub(certificates);
    source = context.open("keyvault://" + vault.host());
  }

  @Test
  void answersTheChallengeAndMarksEveryValueSecret() throws IOException {
    String version = vault.set("Db--Hosts--0", "a");
    assertThat(entries(source))
        .singleElement()
        .satisfies(
            entry -> {
              assertThat(entry.key()).hasToString("Db:Hosts:0");
              assertThat(entry.value()).isEqualTo("a");
              assertThat(entry.isSecret()).isTrue();
              assertThat(entry.source()).endsWith(vault.host() + "/Db--Hosts--0/" + version);
            });
    assertThat(vault.takeRequests())
        .containsExactly("401 /secrets", "200 /secrets", "200 /secrets/Db--Hosts--0");
  }

  @Test
  void skipsDisabledSecretsCertificatesAndOtherPrefixes() throws IOException {
    vault.set("shop--on", "1");
    vault.set("Shop--off", "1", State.DISABLED, Instant.EPOCH);
    vault.set("Shop--tls", "1", State.CERTIFICATE, Instant.EPOCH);
    vault.set("Bank--on", "2");
    source = context.open("keyvault://" + vault.host() + "?prefix=Shop--");
    assertThat(values(source)).isEqualTo(Map.of("on", "1"));
    assertThat(vault.takeRequests()).hasSize(3);
  }

  @Test
  void followsPagesAndThenFetchesOnlyWhatChanged() throws IOException {
    for (int i = 0; i < 60; i++) {
      vault.set("s" + i, "old");
    }
    assertThat(values(source)).hasSize(60);
    assertThat(vault.takeRequests()).hasSize(1 + 3 + 60);
    vault.set("s7", "new");
    vault.delete("s8");
    vault.set("s9", "old", State.DISABLED, Instant.EPOCH);
    assertThat(values(source)).hasSize(58).containsEntry("s7", "new");
    assertThat(vault.takeRequests())
        .containsExactly("200 /secrets", "200 /secrets", "200 /secrets", "200 /secrets/s7");
  }

  @Test
  void emptyPageIsNotTheEnd() throws IOException {
    vault.set("a", "1");
    String next = "https://" + vault.host() + "/secrets?$skiptoken=0";
    vault.fail("/secrets", 1, 200, "{\"value\":[],\"nextLink\":\"" + next + "\"}", Map.of());
    assertThat(values(source)).containsKey("a");
  }

  @Test
  void secondWriteWithinOneSecondIsSeen() throws IOException {
    Instant now = Instant.now();
    vault.set("a", "1", State.ENABLED, now);
    values(source);
    vault.set("a", "2", State.ENABLED, now);
    assertThat(values(source)).containsEntry("a", "2");
  }

  @Test
  void secretDeletedDuringTheReadDropsOut() throws IOException {
    vault.set("a", "1");
    vault.fail("/secrets/a", 1, 404, "{}", Map.of());
    assertThat(values(source)).isEmpty();
  }

  @Test
  void forbiddenSecretFailsTheWholeReadButKeepsItsProgress() throws IOException {
    context.with("Lamina:KeyVault:PollInterval", "1ms");
    source = context.open("keyvault://" + vault.host());
    vault.set("a", "1");
    vault.set("b", "2");
    vault.fail("/secrets/b", 1, 403, "{\"error\":{\"message\":\"marker\"}}", Map.of());
    assertThatIOException()
        .isThrownBy(() -> values(source))
        .withMessageContainingAll("secret b", "403", "Key Vault Secrets User")
        .withMessageNotContaining("marker");
    vault.takeRequests();
    await().ignoreExceptions().until(() -> values(source).size() == 2);
    assertThat(vault.takeRequests()).containsExactly("200 /secrets", "200 /secrets/b");
  }

  @Test
  void shortThrottlingIsWaitedOutAndLongThrottlingReported() throws IOException {
    vault.set("a", "1");
    vault.fail("/secrets/a", 2, 429, "{}", Map.of("Retry-After", "0"));
    assertThat(values(source)).containsKey("a");
    assertThat(vault.takeRequests()).endsWith("429 /secrets/a", "429 /secrets/a", "200 /secrets/a");
    vault.fail("/secrets", 1, 429, "{}", Map.of("Retry-After", "3600"));
    assertThatIOException().isThrownBy(() -> values(source)).withMessageContaining("throttling");
  }

  @Test
  void wrongTokenIsReportedAndANewOnePickedUp() throws IOException {
    context.with("Lamina:Azure:AccessToken", "marker");
    assertThatIOException()
        .isThrownBy(() -> values(source))
        .withMessageContaining("401")
        .withMessageNotContaining("marker");
    context.with("Lamina:Azure:AccessToken", AzureStub.TOKEN);
    assertThat(values(source)).isEmpty();
  }

  @Test
  void challengeForAnotherDomainGetsNoToken() {
    vault.challengeFor("https://other.test");
    assertThatIOException()
        .isThrownBy(() -> values(source))
        .withMessageContaining("another domain");
    assertThat(vault.takeRequests()).containsExactly("401 /secrets");
  }

  @Test
  void garbledAnswerIsNotQuoted() {
    vault.set("a", "1");
    vault.fail("/secrets/a", 1, 200, "{\"value\": marker", Map.of());
    assertThatIOException()
        .isThrownBy(() -> values(source))
        .withMessageContaining("not understood")
        .withMessageNotContaining("marker")
        .withNoCause();
  }

  @Test
  void troubleOnTheNetworkIsNamed(@TempDir Path folder) throws IOException {
    context.with("Lamina:Azure:CaFile", new Certificates(folder).file("ca.crt").toString());
    assertThatIOException().isThrownBy(() -> values(source)).withMessageContaining("TLS failed");
    context.with("Lamina:Azure:Timeout", "300ms");
    try (Relay relay = new Relay(Integer.parseInt(vault.host().split(":", 2)[1]));
        Source hanging = context.open("keyvault://vault.azure.test:" + relay.port())) {
      relay.silence();
      assertThatIOException().isThrownBy(() -> values(hanging)).withMessageContaining("timed out");
    }
    vault.close();
    assertThatIOException().isThrownBy(() -> values(source)).withMessageContaining("refused");
  }

  @Test
  void refusalIsNotRetriedAtOnce() {
    vault.fail("/secrets", 1, 403, "{}", Map.of());
    assertThatIOException().isThrownBy(() -> values(source));
    vault.takeRequests();
    assertThatIOException().isThrownBy(() -> values(source)).withMessageContaining("403");
    assertThat(vault.takeRequests()).isEmpty();
  }

  /** An interrupt ends the JDK's selector thread as an OutOfMemoryError does. */
  static void endSelectorsBut(Set<Thread> others) {
    Set<Thread> ours = Threads.selectors();
    ours.removeAll(others);
    assertThat(ours).hasSize(1);
    ours.forEach(Thread::interrupt);
    await().until(() -> ours.stream().noneMatch(Thread::isAlive));
  }

  @Test
  void clientWhoseThreadWasLostIsReplaced() throws IOException {
    Set<Thread> others = Threads.selectors();
    values(source);
    endSelectorsBut(others);
    vault.set("a", "1");
    assertThat(values(source)).containsKey("a");
  }

  @Test
  void threadThatIsLostDuringARequestDoesNotHangTheRead() throws IOException {
    Set<Thread> others = Threads.selectors();
    context.with("Lamina:Azure:Timeout", "1s");
    try (Relay relay = new Relay(Integer.parseInt(vault.host().split(":", 2)[1]));
        Source lost = context.open("keyvault://vault.azure.test:" + relay.port())) {
      relay.onRequest(
          text -> {
            relay.silence();
            endSelectorsBut(others);
          });
      assertThatIOException().isThrownBy(() -> values(lost));
      relay.onRequest(text -> {});
      relay.resume();
      await().ignoreExceptions().until(() -> values(lost).isEmpty());
    }
  }

  @Test
  void onlyTheProxyOfTheStartIsUsedAndOnlyUnderTls() throws Exception {
    try (Relay proxy = new Relay(Integer.parseInt(vault.host().split(":", 2)[1]));
        FixedAnswer identity = FixedAnswer.of(200, "token")) {
      proxy.actAsProxy(200);
      for (String scheme : List.of("http", "https")) {
        System.setProperty(scheme + ".proxyHost", "127.0.0.1");
        System.setProperty(scheme + ".proxyPort", "" + proxy.port());
      }
      System.setProperty("http.nonProxyHosts", "");
      values(source);
      Network network = new Network(context, new StartProxy(), Duration.ofMinutes(1));
      HttpRequest plain = new HttpRequest(HttpMethod.GET, "http://" + identity.host() + "/");
      assertThat(network.sendSync(plain, Context.NONE).getStatusCode()).isEqualTo(200);
      network.close();
      assertThat(proxy.totalConnections()).isZero();

      try (Source later = context.open("keyvault://" + vault.host())) {
        values(later);
        assertThat(proxy.totalConnections()).isPositive();
      }
    } finally {
      System.getProperties()
          .keySet()
          .removeIf(name -> name.toString().matches("https?\\..*[pP]roxy.*"));
    }
  }

  @Test
  void closeEndsItsThreads() throws IOException {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    vault.set("a", "1");
    values(source);
    Set<Thread> ours = new HashSet<>(Thread.getAllStackTraces().keySet());
    ours.removeAll(before);
    assertThat(ours).allMatch(Thread::isDaemon);
    ours.removeIf(thread -> !thread.getName().matches("lamina-.*|HttpClient-.*"));
    assertThat(ours).hasSizeGreaterThan(1);
    source.close();
    await().untilAsserted(() -> assertThat(ours).noneMatch(Thread::isAlive));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "keyvault:marker",
        "keyvault://user:marker@vault.azure.test",
        "keyvault://vault.azure.test/secrets/marker",
        "keyvault://vault.azure.test?token=marker",
        "appconfig://Endpoint=https://store.azure.test;Id=a;Secret=marker"
      })
  void badLocationIsNotQuoted(String location) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> context.open(location))
        .withMessageContaining("write it like")
        .withMessageNotContaining("marker");
  }
}
