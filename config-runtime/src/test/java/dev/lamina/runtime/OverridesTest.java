package dev.lamina.runtime;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.lamina.Config;
import dev.lamina.Live;
import dev.lamina.Overrides;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.override.ChangeRequest;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class OverridesTest {
  @RegisterExtension final Rig rig = new Rig();
  private Config config;
  private Overrides overrides;

  private void start(String yaml, String options) {
    rig.write("appsettings.yaml", yaml);
    config = rig.start(options);
    overrides = config.overrides();
  }

  private void refused(Runnable call, String why) {
    assertThatIllegalArgumentException()
        .isThrownBy(call::run)
        .withMessageContaining(why)
        .withNoCause();
  }

  @Test
  void anOverrideIsCheckedTakesEffectAtOnceAndOutlivesReloads() {
    start("port: 80", "");
    Live<Integer> port = config.live("port", int.class);
    refused(() -> overrides.set("port", "x"), "port: \"x\" is not a whole number");
    overrides.set("PORT", "81");
    assertThat(port.get()).isEqualTo(81);
    rig.edit("appsettings.yaml", "port: 82");
    assertThat(port.get()).isEqualTo(81);
    overrides.unset("port");
    assertThat(port.get()).isEqualTo(82);
    assertThat(rig.audits)
        .containsExactly(
            "set port: \"80\" -> \"81\" by app", "unset port: \"81\" -> \"82\" by app");
  }

  @Test
  void timedOverridesExpireEachAtItsOwnTime() {
    start("a: file", "");
    overrides.setFor("a", "late", ofMinutes(10));
    overrides.setFor("b", "soon", ofSeconds(30));
    rig.clock.advance(ofSeconds(29));
    assertThat(config.explain("a").toString()).contains("override by app, expires in 9m");
    assertThat(config.find("b")).isPresent();
    rig.clock.advance(ofSeconds(1));
    assertThat(Rig.flat(config)).isEqualTo(Map.of("a", "late"));
    rig.clock.advance(ofMinutes(10));
    assertThat(config.get("a")).isEqualTo("file");
    overrides.setFor("a", "again", ofSeconds(1));
    overrides.setFor("b", "replaced", ofSeconds(1));
    overrides.set("b", "for good");
    rig.letTimePass();
    assertThat(Rig.flat(config)).isEqualTo(Map.of("a", "file", "b", "for good"));
  }

  @Test
  void anOverrideStaysWhileItsRemovalWouldExposeAnInvalidValue() {
    start("port: 80", "");
    Live<Integer> port = config.live("port", int.class);
    overrides.setFor("port", "81", ofMinutes(1));
    rig.edit("appsettings.yaml", "port: x");
    refused(() -> overrides.unset("port"), "the override stays, since without it: \"x\"");
    rig.clock.advance(ofMinutes(2));
    assertThat(port.get()).isEqualTo(81);
    assertThat(rig.problems()).singleElement().asString().contains("the override stays");
    rig.edit("appsettings.yaml", "port: 82");
    assertThat(port.get()).isEqualTo(82);
    assertThat(rig.problems()).isEmpty();
  }

  @Test
  void setAllIsOneTransaction() {
    start("r: {low: 1, high: 2}\nq: [a, b]\ngone: {x: 1}", "");
    Live<ReloadTest.Range> range = config.live("r", ReloadTest.Range.class);
    refused(() -> overrides.setAll(Map.of("r:low", "5", "other", "1")), "low is above high");
    refused(() -> overrides.set("r", "junk"), "a section is needed");
    assertThat(config.find("other")).isEmpty();
    rig.engine
        .overrides()
        .make(
            Caller.APP,
            ChangeRequest.setAll(
                "{\"r\": {\"low\": 5}, \"r:high\": 6, \"q\": [\"z\"], \"gone\": null}"));
    assertThat(Rig.flat(config)).isEqualTo(Map.of("r:low", "5", "r:high", "6", "q:0", "z"));
    assertThat(range.get().low()).isEqualTo(5);
    assertThat(rig.engine.version()).isEqualTo(2);
    overrides.unset("q");
    assertThat(config.get("q", String[].class)).containsExactly("a", "b");
  }

  @Test
  void theOptionFencesEveryOperation() {
    start("", "overrides=none,state=state");
    refused(() -> overrides.set("a", "1"), "overrides=none");
    refused(() -> overrides.persist("a", "1"), "overrides=none");
    refused(() -> overrides.unset("a"), "overrides=none");
    start("", "overrides=db:pool,overrides=SystemProperties:http.*");
    overrides.set("DB.Pool.size", "1");
    overrides.set("SystemProperties:http.proxyHost", "h");
    refused(
        () -> overrides.setAll(Map.of("db:pool:a", "1", "db:pooled", "1")),
        "outside what the overrides option allows");
    start("", "");
    refused(() -> overrides.set("lamina.inject", "1"), "only if the overrides option names");
    refused(() -> overrides.set("System-Properties:a", "1"), "only if the overrides option names");
  }

  @Test
  void theMaskIsNeverWrittenBack() {
    start("password: real\nurl: db://u:real@h", "");
    refused(() -> overrides.set("password", "******"), "holds the mask");
    refused(() -> overrides.set("url", "db://u:******@other"), "holds the mask");
    overrides.set("banner", "******");
  }

  @Test
  void limitsAreRefusedByName() {
    start("", "");
    refused(() -> overrides.set("a", "x".repeat(65_537)), "64 KiB");
    refused(() -> overrides.set("a:".repeat(70) + "b", "x"), "64 levels");
    refused(() -> overrides.set(" ", "x"), "the key is empty");
    overrides.setAll(
        IntStream.range(0, 10_000).boxed().collect(Collectors.toMap(n -> "k" + n, n -> "v")));
    refused(() -> overrides.set("more", "x"), "10,000 overrides");
    overrides.set("k1", "changed");
    assertThat(rig.engine.historyEntries()).hasSize(1000).last().asString().contains("changed");
  }

  @Test
  void persistedOverridesOutliveARestartAndClearSparesThePinned() {
    start("Lamina: {Pinned: [install]}", "state=state");
    overrides.set("a", "runtime");
    overrides.persist("a", "saved");
    overrides.persist("install:id", "42");
    assertThat(config.get("a")).isEqualTo("saved");
    config = rig.start("state=state");
    assertThat(config.get("a")).isEqualTo("saved");
    config.overrides().clear("");
    config = rig.start("state=state");
    assertThat(config.find("a")).isEmpty();
    assertThat(config.get("install:id")).isEqualTo("42");
    config.overrides().unset("install:id");
    assertThat(rig.start("state=state").find("install:id")).isEmpty();
  }

  @Test
  void persistingNeedsAStateFolderAndASecretNeedsAKey() {
    start("", "");
    refused(() -> overrides.persist("a", "1"), "state=");
    start("", "state=state");
    refused(() -> overrides.persist("url", "db://u:secret@h"), "keyFile");
    assertThat(config.find("url")).isEmpty();
  }

  @Test
  void aBadPersistedOverrideStopsNothingAndTheOthersStillCount() {
    start("r: {low: 1, high: 5}", "state=state");
    overrides.persist("r:low", "x");
    overrides.persist("r:high", "9");
    config = rig.start("state=state");
    Live<ReloadTest.Range> range = config.live("r", ReloadTest.Range.class);
    assertThat(range.get()).isEqualTo(new ReloadTest.Range(1, 9));
    assertThat(rig.problems())
        .singleElement()
        .asString()
        .startsWith("persisted override by app: r:low");
    rig.edit("appsettings.yaml", "r: {low: 2, high: 5}");
    assertThat(range.get()).isEqualTo(new ReloadTest.Range(2, 9));
    config.overrides().unset("r:low");
    assertThat(rig.problems()).isEmpty();
  }

  @Test
  void aPersistedOverrideOutsideTheFenceIsIgnored() {
    start("a: file", "state=state");
    overrides.persist("a", "saved");
    assertThat(rig.start("state=state,overrides=none").get("a")).isEqualTo("file");
    assertThat(rig.warnings).singleElement().asString().contains("is ignored");
  }
}
