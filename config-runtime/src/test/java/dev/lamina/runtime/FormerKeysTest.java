package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import dev.lamina.Default;
import dev.lamina.Formerly;
import dev.lamina.Live;
import dev.lamina.Secret;
import dev.lamina.Setting;
import dev.lamina.runtime.internal.keys.Key;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormerKeysTest {
  record Pool(
      @Formerly({"size", "old:size"}) @Default("1") int maxSize,
      @Formerly("servers") List<String> hosts) {}

  record Db(@Default("-") String host, @Default("0") int port, Map<String, String> options) {}

  static class Renamed {
    @Formerly("database")
    @Setting("db")
    Db db;
  }

  static class Moved {
    @Formerly("db")
    @Setting("db:main")
    Db main;
  }

  static class Bean {
    @Formerly("wait")
    int timeout = 1;
  }

  record Login(
      @Formerly("pw") @Default("") String password,
      @Secret @Formerly("owner") @Default("") String merchant,
      @Formerly("name") @Default("") String user) {}

  static class Logins {
    @Formerly("accounts")
    @Setting("logins")
    Map<String, Login> logins;
  }

  static class Followed {
    @Formerly("db:pool:size")
    @Setting("db:connections")
    Live<Integer> connections;
  }

  @RegisterExtension final Rig rig = new Rig();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {size: 2}             | {}              | 2
          {size: 2, maxSize: 3} | {}              | 3
          {maxSize: 3}          | {size: 4}       | 4
          {size: 2}             | {maxSize: 5}    | 5
          {old.size: 6}         | {}              | 6
          {old.size: 6, size: 2}| {}              | 2
          {size: 2}             | {old.size: 7}   | 7
          {maxSize: 3}          | {size: null}    | 1
          {size: 2}             | {maxSize: null} | 1
          {size: "${n}"}        | {}              | 9
          """)
  void theHigherLayerWinsAndWithinOneTheNewKey(String lower, String higher, int expected) {
    try (LoadedConfig config = Rig.of("{n: 9, pool: " + lower + "}", "pool: " + higher)) {
      assertThat(config.get("pool", Pool.class).maxSize()).isEqualTo(expected);
    }
  }

  @Test
  void listsAreReplacedAndNeverMixed() {
    assertThat(hostsOf("{servers: [a, b, c], hosts: [d]}", "{}")).containsExactly("d");
    assertThat(hostsOf("{hosts: [a, b, c]}", "{servers: [d]}")).containsExactly("d");
    assertThat(hostsOf("{servers: [a, b]}", "{hosts.1: d}")).containsExactly("a", "d");
  }

  private static List<String> hostsOf(String lower, String higher) {
    try (LoadedConfig config = Rig.of("pool: " + lower, "pool: " + higher)) {
      return config.get("pool", Pool.class).hosts();
    }
  }

  /** Whichever name each layer uses for the section, the result is that of renaming it there. */
  @Test
  void aRenamedSectionBindsLikeFilesThatWereRewritten() {
    List<String> keys = List.of("host", "port", "options.a", "options.b");
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      String[] written = new String[3];
      String[] rewritten = new String[3];
      for (int layer = 0; layer < written.length; layer++) {
        Map<String, Integer> mixed = new LinkedHashMap<>();
        Map<String, Integer> plain = new LinkedHashMap<>();
        for (String section : List.of("database.", "db.")) {
          for (String key : keys) {
            if (random.nextInt(3) == 0) {
              int value = random.nextInt(1000);
              mixed.put(section + key, value);
              plain.put("db." + key, value);
            }
          }
        }
        written[layer] = mixed.toString().replace("=", ": ");
        rewritten[layer] = plain.toString().replace("=", ": ");
      }
      try (LoadedConfig mixed = Rig.of(written);
          LoadedConfig plain = Rig.of(rewritten)) {
        assertThat(mixed.inject(new Renamed()).db)
            .as("seed %d", seed)
            .isEqualTo(plain.get("db", Db.class));
      }
    }
  }

  @Test
  void theOldKeyGivesOneWarningThatStrictLeavesAlone() {
    rig.write("appsettings.yaml", "pool:\n  size: 4\nbean:\n  wait: 5");
    Config config = rig.start("strict=true");

    assertThat(config.get("pool", Pool.class).maxSize()).isEqualTo(4);
    assertThat(config.get("pool", Pool.class).maxSize()).isEqualTo(4);
    assertThat(config.get("bean", Bean.class).timeout).isEqualTo(5);
    assertThat(rig.warnings)
        .containsExactly(
            "appsettings.yaml:2: warning: pool:size: has been renamed, and still works; write pool:maxSize",
            "appsettings.yaml:4: warning: bean:wait: has been renamed, and still works; write bean:timeout");
  }

  @Test
  void aProblemNamesTheKeyAsTheFileHasIt() {
    rig.write("appsettings.yaml", "database:\n  port: x\n  colour: red\ndb:\n  host: a");

    assertThatThrownBy(() -> rig.start("").inject(new Renamed()))
        .hasMessageContaining("appsettings.yaml:2: database:port: \"x\" is not a whole number")
        .hasMessageContaining("appsettings.yaml:3: warning: database:colour: is not a known key");
  }

  @Test
  void aSectionMayMoveBelowItsOldKey() {
    rig.write("appsettings.yaml", "db: {main: {host: a}}");
    assertThat(rig.start("").inject(new Moved()).main.host()).isEqualTo("a");
    assertThat(rig.warnings).isEmpty();

    rig.write("appsettings.yaml", "db: {port: 5, host: b, main: {host: a}}");
    assertThat(rig.start("").inject(new Moved()).main).isEqualTo(new Db("a", 5, Map.of()));
    assertThat(rig.warnings).singleElement().asString().contains("write db:main");
  }

  @Test
  void aRenamedMapTakesFlatKeysUnderBothNames() {
    rig.write(
        "appsettings.properties", "accounts.a.name=ann\nlogins.b.user=bob\nlogins.a.password=x");

    assertThat(rig.start("").inject(new Logins()).logins)
        .containsOnly(
            Map.entry("a", new Login("x", "", "ann")), Map.entry("b", new Login("", "", "bob")));
  }

  @Test
  void theOldKeyIsMaskedAsTheNewOneIs() {
    rig.write(
        "appsettings.yaml",
        "accounts: {a: {pw: MARK, owner: MARK, name: MARK}, b.c: {owner: MARK, name: ann}}\nother: {pw: x, owner: bob}");
    Config config = rig.start("mask=logins:a:user,unmask=other:pw");

    assertThat(config.inject(new Logins()).logins.get("a"))
        .isEqualTo(new Login("MARK", "MARK", "MARK"));
    for (String key : List.of("a:pw", "a:owner", "a:name", "b.c:owner")) {
      assertThat(config.explain("accounts:" + key).toString())
          .contains("= ******")
          .doesNotContain("MARK");
    }
    assertThat(config.explain("accounts:b.c:name").toString()).contains("= ann");
    assertThat(config.explain("other:owner").toString()).contains("= bob");
  }

  record Service(@Formerly("password") String phrase) {}

  @Test
  void theNewKeyIsMaskedIfTheOldOneIs() {
    try (LoadedConfig config = Rig.of("service: {phrase: MARK}")) {
      assertThat(config.get("service", Service.class).phrase()).isEqualTo("MARK");
      assertThat(config.explain("service:phrase").toString()).doesNotContain("MARK");
    }
  }

  @Test
  void onlyTheKeyThatIsTakenIsSaidToApply() {
    rig.write("appsettings.yaml", "db.pool.size: 4");
    Config config = rig.start("");
    Live<Integer> connections = config.inject(new Followed()).connections;

    rig.edit("appsettings.yaml", "db.pool.size: 5");
    assertThat(connections.get()).isEqualTo(5);
    assertThat(verdictOn("db:pool:size")).startsWith("applied");
    assertThat(verdictOn("db:connections")).startsWith("applied").contains("it takes db.pool.size");

    config.overrides().set("db:connections", "6");
    config.overrides().set("db:pool:size", "7");
    assertThat(connections.get()).isEqualTo(6);
    assertThat(verdictOn("db:pool:size")).startsWith("unread").contains("it takes db:connections");
  }

  private String verdictOn(String key) {
    return rig.engine.operatorView().verdicts().of(Key.of(key)).get(0).toString();
  }
}
