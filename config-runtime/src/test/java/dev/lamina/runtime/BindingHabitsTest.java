package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.ByteSize;
import dev.lamina.Config;
import dev.lamina.Default;
import dev.lamina.Live;
import dev.lamina.Setting;
import dev.lamina.TypeOf;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Names, lists and empty sections as people write them. */
class BindingHabitsTest {
  private static final TypeOf<Map<String, Pool>> POOLS = new TypeOf<>() {};
  private static final TypeOf<Map<String, String>> TEXTS = new TypeOf<>() {};

  @RegisterExtension final Rig rig = new Rig();

  record Pool(@Default("1") int size) {}

  record Site(String host, int port) {}

  record Chain(String name, Optional<Chain> next) {}

  record Cache(@Default("${base}/cache") String dir, @Default("${no.where}") String other) {}

  record Pin(@Default("${db.password}") int code) {}

  static class Bean {
    int size = 1;
  }

  static class Fields {
    @Setting("kept")
    Pool kept = new Pool(9);

    @Setting("maybe")
    Optional<Pool> maybe;

    @Setting("bean")
    Bean bean;
  }

  private Config strict(String yaml) {
    rig.write("appsettings.yaml", yaml);
    return rig.start("strict=true");
  }

  @Test
  void aColonSplitsOnlyWhereThatBindsCleanly() {
    Config config =
        strict(
            """
            v:
              "https://a.example": {size: 2}
              "db1:size": 3
              "https://b.example:8443": {}
              "db1:5432": {size: 4}
              "db2:5432:size": 5
            """);
    assertThat(config.get("v", POOLS))
        .hasToString(
            "{https://a.example=Pool[size=2], db1=Pool[size=3], https://b.example:8443=Pool[size=1], db1:5432=Pool[size=4], db2:5432=Pool[size=5]}");
  }

  @Test
  void namesWithColonsHoldListsAndMaps() {
    Config config =
        strict("a: {db: [x], 'db:1': [y], 'h:80': [z]}\nb: {'db:1': {main: {size: 2}}}");
    assertThat(config.get("a", new TypeOf<Map<String, List<String>>>() {}))
        .hasToString("{db=[x], db:1=[y], h:80=[z]}");
    assertThat(config.get("b", new TypeOf<Map<String, Map<String, Pool>>>() {}))
        .hasToString("{db:1={main=Pool[size=2]}}");
  }

  @Test
  void aMisspelledMemberAfterAColonIsStillCalledThat() {
    assertThatThrownBy(() -> strict("v: {'main:szie': 5}").get("v", POOLS))
        .hasMessageContaining("did you mean size?");
  }

  @Test
  void aNameInBracketsIsOneKey() {
    assertThat(strict("v: {a: {size: 2}, '[a.b]': {size: 3}, '[X:y]': {}}").get("v", POOLS))
        .isEqualTo(Map.of("a", new Pool(2), "a.b", new Pool(3), "X:y", new Pool(1)));
  }

  @Test
  void mapKeysThatBecomeOneWarnUnlessOnlyCaseDiffers() {
    rig.write("appsettings.Production.yaml", "v: {joann: admin, kim: admin}");
    assertThat(strict("v: {jo-ann: guest, Kim: guest}").get("v", TEXTS)).hasSize(2);
    assertThat(rig.warnings).singleElement().asString().contains("v:jo-ann", "\"[joann]\"");
  }

  @Test
  void anEmptySectionIsAnEntryAnItemOrASetting() {
    Config config = strict("map: {x: {}}\nlist: [{}, {size: 3}]\nempty: {}");
    assertThat(config.get("map", POOLS)).isEqualTo(Map.of("x", new Pool(1)));
    assertThat(config.get("map", Object.class)).isEqualTo(Map.of("x", Map.of()));
    assertThat(config.get("list", Pool[].class)).containsExactly(new Pool(1), new Pool(3));
    assertThat(config.get("empty", TEXTS)).isEmpty();
  }

  @Test
  void anEmptySectionLeavesOptionalsAndInitializersAlone() {
    Fields fields = new Fields();
    strict("other: 1\nkept: {}\nmaybe: {}\nbean: {}").inject(fields);
    assertThat(List.of(fields.kept, fields.maybe, fields.bean.size))
        .isEqualTo(List.of(new Pool(9), Optional.empty(), 1));
  }

  @Test
  void anEntryThatNullsHaveEmptiedStaysAway() {
    assertThat(
            Rig.of("v: {x: {size: 2}, y: {}, z: {}}", "v: {x: {size: null}, y: null}")
                .get("v", POOLS))
        .containsOnlyKeys("z");
  }

  @Test
  void anEmptyEntryThatLacksRequiredKeysIsLeftOutWithAWarning() {
    assertThat(
            strict("v: {x: {}, y: {host: h, port: 1}}")
                .get("v", new TypeOf<Map<String, Site>>() {}))
        .containsOnlyKeys("y");
    assertThat(rig.warnings).singleElement().asString().contains("v:x", "is left out");
  }

  @Test
  void anEditOfOnlyAnEmptySectionReachesBindings() {
    Live<Map<String, Pool>> pools = strict("v: {y: {size: 2}}").live("v", POOLS);
    rig.edit("appsettings.yaml", "v: {y: {size: 2}, x: {}}");
    assertThat(pools.get()).containsOnlyKeys("x", "y");
    rig.edit("appsettings.yaml", "v: {y: {size: 2}}");
    assertThat(pools.get()).containsOnlyKeys("y");
  }

  private String[] items(String text) {
    rig.variables.put("V", text);
    return rig.start("strict=true").get("v", String[].class);
  }

  @Test
  void aPlainValueInBracketsIsAList() {
    assertThat(items("[\"a,b\", \"\\\"\\u0041\\n\", ' c']")).containsExactly("a,b", "\"A\n", " c");
    assertThat(items("[x, [::1]:80,]")).containsExactly("x", "[::1]:80");
    assertThat(items("[]")).isEmpty();
    assertThat(items("[::1],[::2]")).containsExactly("[::1]", "[::2]");
    assertThat(items("[x]")).containsExactly("[x]");
  }

  @Test
  void aLastCommaAddsNoItemAndABackslashEscapesNone() {
    assertThat(items("a,,b, ")).containsExactly("a", "", "b");
    assertThat(rig.warnings).isEmpty();
    assertThat(items("x\\,y")).containsExactly("x\\", "y");
    assertThat(rig.warnings).singleElement().asString().contains("even after a backslash");
  }

  @Test
  void sizesTakeTheUnitsOfKubernetes() {
    assertThat(Rig.of("v: 512Mi").get("v", ByteSize.class).bytes()).isEqualTo(512L << 20);
    assertThat(ByteSize.parse("1Gi").bytes()).isEqualTo(1L << 30);
    assertThatThrownBy(() -> ByteSize.parse("512m")).hasMessageContaining("a unit");
  }

  @Test
  void aKnownKeyIsNoMisspelling() {
    assertThatThrownBy(() -> Rig.of("v: {host: h}").get("v", Site.class))
        .hasMessageEndingWith("v:port: is required but not set; add it to a config file");
  }

  @Test
  void aDefaultIsExpandedWithoutShowingASecret() {
    Config config = Rig.of("base: /srv\ndb.password: planted");
    assertThat(config.get("v", Cache.class)).isEqualTo(new Cache("/srv/cache", "${no.where}"));
    assertThatThrownBy(() -> config.get("v", Pin.class))
        .hasMessageContaining("v:code")
        .hasMessageNotContaining("planted");
  }

  @Test
  void relaxedVariablesSetASectionThatNoFileHas() {
    rig.variables.putAll(
        Map.of(
            "MAIL",
            "/var/mail/kim",
            "MAIL_HOST",
            "h",
            "MAIL_PORT",
            "25",
            "BEAN_SIZE",
            "2",
            "C_NAME",
            "a",
            "C_NEXT_NAME",
            "b"));
    Config config = rig.start("envNames=relaxed");
    assertThat(config.get("mail", Site.class)).isEqualTo(new Site("h", 25));
    assertThat(config.get("bean", Bean.class).size).isEqualTo(2);
    assertThat(config.find("c", Chain.class))
        .contains(new Chain("a", Optional.of(new Chain("b", Optional.empty()))));
    assertThat(config.find("other", Chain.class)).isEmpty();
  }
}
