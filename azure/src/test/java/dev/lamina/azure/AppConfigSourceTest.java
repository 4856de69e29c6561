package dev.lamina.azure;

import static dev.lamina.runtime.internal.store.FixedContext.entries;
import static dev.lamina.runtime.internal.store.FixedContext.values;
import static dev.lamina.testservers.AppConfigStub.REFERENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.spi.Source;
import dev.lamina.testservers.AppConfigStub;
import dev.lamina.testservers.Certificates;
import dev.lamina.testservers.KeyVaultStub;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AppConfigSourceTest {
  static Certificates certificates;
  @AutoClose static KeyVaultStub vault;

  final FixedTokenContext context = new FixedTokenContext(certificates);
  @AutoClose AppConfigStub store;
  @AutoClose Source source;

  @BeforeAll
  static void startVault(@TempDir Path folder) throws Exception {
    certificates = new Certificates(folder);
    vault = new KeyVaultStub(certificates);
  }

  @BeforeEach
  void startStore() throws Exception {
    store = new AppConfigStub(certificates);
    vault.takeRequests();
    open("");
  }

  void open(String parameters) {
    source = context.open("appconfig://" + store.host() + parameters);
  }

  void refer(String key, String secret) {
    store.set(
        key, "", "{\"uri\":\"https://" + vault.host() + "/secrets/" + secret + "\"}", REFERENCE);
  }

  @Test
  void environmentsLabelLiesAboveNoLabel() throws IOException {
    store.set("a", "plain");
    store.set("b", "plain");
    store.set("b", "Staging", "staging", "");
    store.set("c", "Production", "production", "");
    assertThat(values(source)).isEqualTo(Map.of("a", "plain", "b", "staging"));
    assertThat(entries(source).get(2).source()).endsWith("/b (label Staging)");
  }

  @Test
  void labelsCanBeChosenAndAreNeverPatterns() throws IOException {
    store.set("a", "plain");
    store.set("b", "eu*", "star", "");
    store.set("c", "eu-west", "west", "");
    open("?label=eu*");
    assertThat(values(source)).isEqualTo(Map.of("b", "star"));
  }

  @Test
  void filtersAndTrimsTheLongestPrefix() throws IOException {
    store.set("Shop:Web:port", "80");
    store.set("Shop:name", "shop");
    store.set("Common:zone", "a");
    store.set("Bank:name", "bank");
    open("?prefix=Shop:&trim=shop:web:&filter=Common:*");
    assertThat(values(source)).isEqualTo(Map.of("port", "80", "name", "shop", "Common:zone", "a"));
  }

  @Test
  void flattensJsonAndSkipsFeatureFlags() throws IOException {
    store.set("db", "", "{\"hosts\": [\"a\"], \"size\": 1.50}", "Application/JSON; charset=utf-8");
    store.set("text", "", "{\"content_type\": \"a\"}", "text/plain");
    store.set("word", "", "\"Zoë\"", "application/x+json");
    store.set(
        ".appconfig.featureflag/beta",
        "",
        "not even JSON",
        "application/vnd.microsoft.appconfig.ff+json;charset=utf-8");
    assertThat(values(source))
        .isEqualTo(
            Map.of(
                "db:hosts:0",
                "a",
                "db:size",
                "1.50",
                "text",
                "{\"content_type\": \"a\"}",
                "word",
                "Zoë"));
  }

  @Test
  void brokenJsonIsRefusedByItsKey() {
    store.set("db", "", "{\"a\": marker", "application/json");
    assertThatThrownBy(() -> values(source))
        .hasMessageContaining(store.host() + "/db")
        .hasMessageNotContaining("marker");
  }

  @Test
  void pollsEachPageByItsEtag() throws IOException {
    for (int i = 100; i < 300; i++) {
      store.set("k" + i, "1");
    }
    assertThat(values(source)).hasSize(200);
    assertThat(store.takeRequests()).containsExactly("200 /kv", "200 /kv", "200 /kv");
    assertThat(source.changed()).isFalse();
    assertThat(store.takeRequests()).containsExactly("304 /kv", "304 /kv", "304 /kv");

    for (Runnable change :
        new Runnable[] {
          () -> store.set("k299", "2"), () -> store.set("k300", "1"), () -> store.delete("k300")
        }) {
      change.run();
      assertThat(source.changed()).isTrue();
      values(source);
      assertThat(source.changed()).isFalse();
    }
  }

  @Test
  void withASentinelOnlyItCounts() throws IOException {
    open("?sentinel=Shop:Version");
    store.set("Shop:Version", "1");
    values(source);
    store.set("a", "1");
    store.takeRequests();
    assertThat(source.changed()).isFalse();
    assertThat(store.takeRequests())
        .containsExactly("304 /kv/Shop:Version", "404 /kv/Shop:Version");

    for (Runnable change :
        new Runnable[] {
          () -> store.set("Shop:Version", "2"),
          () -> store.set("Shop:Version", "Staging", "1", ""),
          () -> store.delete("Shop:Version")
        }) {
      change.run();
      assertThat(source.changed()).isTrue();
      assertThat(values(source)).containsKey("a");
      assertThat(source.changed()).isFalse();
    }
  }

  @Test
  void failedReadIsNotTakenForUnchanged() throws IOException {
    open("?sentinel=v");
    values(source);
    store.set("v", "1");
    store.fail("/kv?", 1, 403, "", Map.of());
    assertThatIOException()
        .isThrownBy(() -> values(source))
        .withMessageContainingAll("403", "App Configuration Data Reader");
    assertThat(source.changed()).isTrue();
  }

  @Test
  void throttlingIsWaitedOutThreeTimes() throws IOException {
    store.fail("/kv", 5, 429, "", Map.of("retry-after-ms", "10"));
    assertThatIOException().isThrownBy(() -> values(source)).withMessageContaining("429");
    assertThat(store.takeRequests()).hasSize(3);
    assertThat(values(source)).isEmpty();
  }

  @Test
  void signsWithAConnectionString() throws IOException {
    store.set("a", "1");
    context.with("Lamina:Azure:AccessToken", "not-accepted");
    assertThatIOException().isThrownBy(() -> values(source)).withMessageContaining("401");
    context.with(Identity.CONNECTION_STRING, store.connectionString());
    assertThat(values(source)).containsKey("a");
  }

  @ParameterizedTest
  @ValueSource(strings = {"marker", "Endpoint=https://vault.azure.test;Id=a;Secret=marker00"})
  void wrongConnectionStringIsNotQuoted(String text) {
    context.with(Identity.CONNECTION_STRING, text);
    assertThatIOException()
        .isThrownBy(() -> values(source))
        .withMessageContaining(Identity.CONNECTION_STRING)
        .withMessageNotContaining("marker");
  }

  @Test
  void resolvesReferencesAsSecretsAndRefreshesThem() throws IOException {
    String first = vault.set("db", "first");
    vault.set("db", "second");
    refer("pinned", "db/" + first);
    refer("latest", "db");
    context.with("Lamina:AppConfig:AllowedVaults:0", "https://" + vault.host() + "/");
    assertThat(values(source)).isEqualTo(Map.of("pinned", "first", "latest", "second"));
    assertThat(entries(source)).allMatch(LayerEntry::isSecret);
    assertThat(source.changed()).isFalse();

    context.with("Lamina:AppConfig:SecretRefresh", "1ms");
    try (Source eager = context.open("appconfig://" + store.host())) {
      values(eager);
      await().until(eager::changed);
    }
  }

  @Test
  void vaultThatIsNotAllowedIsNeverCalled() {
    refer("a", "db");
    context.with("Lamina:AppConfig:AllowedVaults", "vault.azure.test, other.azure.test");
    assertThatThrownBy(() -> values(source))
        .hasMessageContainingAll(vault.host() + " is not allowed", "AllowedVaults");
    assertThat(vault.takeRequests()).isEmpty();
  }

  @Test
  void referenceToAMissingSecretFailsAndIsNotRetriedBeforeTheNextPoll() {
    refer("db:pin", "absent");
    context.with("Lamina:AppConfig:AllowedVaults", vault.host());
    for (int retry = 0; retry < 3; retry++) {
      assertThatIOException()
          .isThrownBy(() -> values(source))
          .withMessageContainingAll("absent", "404", "db:pin");
    }
    assertThat(store.takeRequests()).hasSize(2);
    assertThat(vault.takeRequests()).containsOnlyOnce("404 /secrets/absent");
  }

  @Test
  void secretThatIsCreatedLaterIsFoundByAPoll() {
    refer("a", "late");
    context.with("Lamina:AppConfig:AllowedVaults", vault.host());
    context.with("Lamina:AppConfig:PollInterval", "200ms");
    open("");
    assertThatIOException().isThrownBy(() -> values(source));
    vault.set("late", "1");
    await().ignoreExceptions().until(() -> values(source).containsKey("a"));
  }

  @ParameterizedTest
  @CsvSource({"403, 0, 1", "429, 3600, 1", "500, 0, 2"})
  void onlyAnOutageIsRetriedAtOnce(int status, String retryAfter, int requests) {
    store.fail("/kv", 9, status, "", Map.of("Retry-After", retryAfter));
    assertThatIOException().isThrownBy(() -> values(source));
    assertThatIOException().isThrownBy(() -> values(source)).withMessageContaining("" + status);
    assertThat(store.takeRequests()).hasSize(requests);
  }

  /** No vault is allowed here, so a reference that is resolved fails the read. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          db:pinCode  | local                  | text/plain       | true
          DB.pin-code | local                  | text/plain       | true
          db          | {"pin_code": "local"}  | application/json | true
          db          | {"pinCode": null}      | application/json | true
          db          | null                   | application/json | true
          db          | {"other": "local"}     | application/json | false
          db:pinCode  | {"below": "local"}     | application/json | false
          db          | local                  | text/plain       | false
          d           | null                   | application/json | false
          """)
  void referenceIsResolvedOnlyIfNoLabelOverridesIt(
      String key, String value, String type, boolean overrides) throws IOException {
    refer("db:pinCode", "production");
    store.set(key, "Staging", value, type);
    if (overrides) {
      assertThat(entries(source).get(0).isSecret()).isTrue();
    } else {
      assertThatThrownBy(() -> values(source)).hasMessageContaining("is not allowed");
    }
    assertThat(vault.takeRequests()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"pins[Ann], true", "PINS[Ann], true", "pins[ann], false", "pins[A-nn], false"})
  void aReferenceInBracketsIsOverriddenOnlyByItsExactSpelling(String key, boolean overrides)
      throws IOException {
    refer("pins[Ann]", "production");
    store.set(key, "Staging", "local", "text/plain");
    if (overrides) {
      assertThat(entries(source).get(0).isSecret()).isTrue();
    } else {
      assertThatThrownBy(() -> values(source)).hasMessageContaining("is not allowed");
    }
  }

  @Test
  void ofTwoReferencesOnlyTheWinnerIsResolved() throws IOException {
    vault.set("winner", "1");
    refer("Common:pin", "absent");
    refer("Shop:pin", "winner");
    context.with("Lamina:AppConfig:AllowedVaults", vault.host());
    open("?prefix=Common:&prefix=Shop:");
    assertThat(values(source)).isEqualTo(Map.of("pin", "1"));
    assertThat(vault.takeRequests()).noneMatch(request -> request.contains("absent"));
  }

  @Test
  void brokenJsonUnderALabelIsRefusedByItsKeyToo() {
    store.set("db", "Staging", "{\"a\": marker", "application/json");
    assertThatThrownBy(() -> values(source)).hasMessageContaining("/db (label Staging)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "marker",
        "",
        "{\"uri\": marker",
        "{\"url\": \"marker\"}",
        "{\"uri\": 7}",
        "{\"uri\": \"http://VAULT/secrets/marker\"}",
        "{\"uri\": \"https://marker@VAULT/secrets/db\"}",
        "{\"uri\": \"https://VAULT/keys/marker\"}"
      })
  void malformedReferenceIsRefusedByItsKey(String reference) {
    store.set("db:password", "", reference.replace("VAULT", vault.host()), REFERENCE);
    context.with("Lamina:AppConfig:AllowedVaults", vault.host());
    assertThatThrownBy(() -> values(source))
        .hasMessageContainingAll("/db:password", "malformed")
        .hasMessageNotContaining("marker");
    assertThat(vault.takeRequests()).isEmpty();
  }
}
