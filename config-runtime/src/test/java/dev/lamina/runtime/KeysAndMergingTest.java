package dev.lamina.runtime;

import static dev.lamina.runtime.Rig.flat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import dev.lamina.ConfigException;
import dev.lamina.runtime.internal.keys.Key;
import java.io.StringReader;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeysAndMergingTest {
  @ParameterizedTest
  @CsvSource({
    "Pool:MaxSize, pool.max-size, true",
    "pool:MAX_SIZE, pool:maxsize, true",
    "servers[1].port, servers:1:port, true",
    "grid[0][2], grid:0:2, true",
    "v2-beta, V2BETA, true",
    "GRÖSSE-ändern, grösseÄndern, true",
    "user_1, user1, false",
    "_id, id, false",
    "a__b, ab, false",
    "a:b, ab, false",
    "a[x], a:x, true",
    "a[b.c].d, a.b.c.d, true",
    "a.\"b.C\".d, a:b.c:d, true",
    "a[M], a:M, true",
    "a[M], a:m, false",
    "a[M], a[m], false",
    "a[jo-ann], a[joann], false",
    "a[x]y, a:x:y, false"
  })
  void spellings(String one, String other, boolean same) {
    assertThat(Key.of(one).equals(Key.of(other))).isEqualTo(same);
  }

  @Test
  void caseIsIgnoredInATurkishLocaleToo() {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr"));
    try {
      assertThat(Rig.of("TITLE: shop").get("title")).isEqualTo("shop");
    } finally {
      Locale.setDefault(before);
    }
  }

  @Provide
  Arbitrary<List<List<String>>> paths() {
    return Arbitraries.strings()
        .withChars("abiIzäÖ")
        .ofMinLength(1)
        .ofMaxLength(4)
        .list()
        .ofMinSize(1)
        .ofMaxSize(3)
        .list()
        .ofMinSize(1)
        .ofMaxSize(4);
  }

  @Property(tries = 300, seed = "11")
  void anySpellingFindsTheKey(@ForAll("paths") List<List<String>> path, @ForAll long seed) {
    Random random = new Random(seed);
    Config config = ConfigBuilder.of(Map.of(spell(path, random), "found"));
    assertThat(config.get(spell(path, random))).isEqualTo("found");
    assertThat(config.find(spell(path, random) + "_1")).isEmpty();
  }

  private static String spell(List<List<String>> path, Random random) {
    return path.stream()
        .map(words -> String.join(List.of("", "-", "_").get(random.nextInt(3)), words))
        .map(name -> random.nextBoolean() ? name.toUpperCase(Locale.ROOT) : name)
        .collect(Collectors.joining(random.nextBoolean() ? ":" : "."));
  }

  @Provide
  Arbitrary<List<Map<String, Integer>>> layers() {
    Arbitrary<String> keys = Arbitraries.of("a", "b", "a:x", "a:y", "a:x:p", "b:x", "c:y:q");
    return Arbitraries.maps(keys, Arbitraries.integers().between(0, 5))
        .ofMaxSize(5)
        .list()
        .ofMaxSize(5);
  }

  /** A zero stands for null. */
  @Property(tries = 500, seed = "12")
  void theHighestLayerWinsKeyByKeyAndNullRemovesAllBelow(
      @ForAll("layers") List<Map<String, Integer>> layers) {
    ConfigBuilder builder = ConfigBuilder.empty();
    Map<String, String> expected = new HashMap<>();
    for (Map<String, Integer> layer : layers) {
      Map<String, Integer> values = new HashMap<>();
      layer.forEach((key, value) -> values.put(key, value == 0 ? null : value));
      builder.map(values);
      layer.forEach(
          (key, value) ->
              expected.keySet().removeIf(old -> value == 0 && (old + ":").startsWith(key + ":")));
      values.forEach(
          (key, value) -> expected.compute(key, (k, old) -> value == null ? null : "" + value));
    }
    assertThat(flat(builder.build())).isEqualTo(expected);
  }

  @Test
  void aListReplacesAListAndAnIndexChangesOneItem() {
    assertThat(flat(Rig.of("q: [a, b, c]", "q: [x]"))).isEqualTo(Map.of("q:0", "x"));
    assertThat(flat(Rig.of("q: [a, b]", "q: {1: x}"))).isEqualTo(Map.of("q:0", "a", "q:1", "x"));
    assertThat(flat(Rig.of("q: [{a: 1, b: 2}]", "q: [{a: 3}]"))).isEqualTo(Map.of("q:0:a", "3"));
    assertThat(flat(Rig.of("q: [a]", "q: []"))).isEmpty();
  }

  @Test
  void aPlainValueAndAListReplaceEachOther() {
    assertThat(flat(Rig.of("q: [a, b]", "q: x,y"))).isEqualTo(Map.of("q", "x,y"));
    assertThat(flat(Rig.of("q: {0: a, 1: b}", "q: x"))).isEqualTo(Map.of("q", "x"));
    assertThat(flat(Rig.of("q: x,y", "q: [a]"))).isEqualTo(Map.of("q:0", "a"));
    assertThat(flat(Rig.of("q: {404: gone}", "q: x"))).isEqualTo(Map.of("q", "x", "q:404", "gone"));
  }

  @Test
  void listsMergeByIndexWhenAskedTo() {
    Config config =
        ConfigBuilder.empty()
            .option("lists", "merge")
            .reader(new StringReader("q: [a, b]"), "yaml")
            .reader(new StringReader("q: [x]"), "yaml")
            .build();
    assertThat(flat(config)).isEqualTo(Map.of("q:0", "x", "q:1", "b"));
  }

  @Test
  void childrenKeepTheLowestSpellingTheirDotsAndFileOrder() {
    Config config =
        Rig.of(
            "hosts:\n  a.example.com: {port: 1}\n  Zed: {port: 2}\n  a.example.org: {port: 3}",
            "HOSTS: {zed: {port: 4}, a: {example: {com: {port: 5}}}, new: {port: 6}}");
    assertThat(config.children()).containsExactly("hosts");
    assertThat(config.children("hosts"))
        .containsExactly("a.example.com", "Zed", "a.example.org", "new");
    assertThat(config.section("hosts").get("a.example.com:port")).isEqualTo("5");
  }

  @Test
  void itemsGoByIndexButNumberedMapKeysKeepTheirOrder() {
    assertThat(Rig.of("q: [a]", "q: {10: c, 9: b}").children("q")).containsExactly("0", "9", "10");
    assertThat(Rig.of("q: {500: a, 404: b}").children("q")).containsExactly("500", "404");
  }

  @Test
  void explainNamesWhatRemovedAKey() {
    assertThat(Rig.of("proxy: {host: gate}", "\nproxy: null").explain("proxy:host"))
        .hasToString(
            "proxy:host is not set\n    (removed)  reader.yaml:2\n    gate       reader.yaml:1");
  }

  @Test
  void aMissingKeyGetsItsNearMiss() {
    Config config = Rig.of("db: {pool: {maxSize: 5}}");
    assertThat(config.explain("db:pool:maxSzie"))
        .hasToString("db:pool:maxSzie is not set; did you mean db:pool:maxSize?");
    assertThatThrownBy(() -> config.get("db:maxSize"))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("db:pool:maxSize");
  }

  @Test
  void namesWithOneHashCodeStayApart() {
    Map<String, String> values = new HashMap<>();
    for (int i = 0; i < 1 << 10; i++) {
      String name = Integer.toBinaryString(i | 1 << 10).replace("0", "a@").replace("1", "b!");
      values.put(name, "" + i);
    }
    assertThat(flat(ConfigBuilder.of(values))).isEqualTo(values);
  }
}
