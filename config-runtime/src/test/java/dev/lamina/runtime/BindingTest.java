package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import dev.lamina.Default;
import dev.lamina.Name;
import dev.lamina.TypeOf;
import java.io.StringReader;
import java.net.InetSocketAddress;
import java.time.DayOfWeek;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class BindingTest {
  @RegisterExtension final Rig rig = new Rig();

  record Pool(int maxSize, @Default("30s") Duration timeout) {}

  record Db(
      @Name("connection:url") String url,
      Pool pool,
      List<String> tags,
      Optional<Integer> port,
      OptionalInt shard) {}

  @Test
  void aRecordTakesNamesDefaultsAndEmptyCollections() {
    assertThat(Rig.of("db: {connection: {url: u}, pool: {max-size: 5}}").get("db", Db.class))
        .isEqualTo(
            new Db(
                "u",
                new Pool(5, Duration.ofSeconds(30)),
                List.of(),
                Optional.empty(),
                OptionalInt.empty()));
  }

  @Test
  void allProblemsComeAtOnceWithPlaceKeyCauseAndRemedy() {
    assertThatThrownBy(
            () ->
                Rig.of("db:\n  pool:\n    maxSzie: 5\n    timeout: 30\n  port: x")
                    .get("db", Db.class))
        .hasMessage(
            """
            reader.yaml:1: db:connection:url: is required but not set; add it to a config file
            reader.yaml:2: db:pool:maxSize: is required but not set; add it to a config file, \
            or is db:pool:maxSzie a misspelling of it?
            reader.yaml:4: db:pool:timeout: "30" has no unit; write 30s or 30ms
            reader.yaml:3: warning: db:pool:maxSzie: is not a known key; did you mean maxSize?
            reader.yaml:5: db:port: "x" is not a whole number; write only digits, as in 1500\
            """);
  }

  @Test
  void anUnknownKeyWarnsOnceOrFailsWhenStrict() {
    rig.write("appsettings.yaml", "pool: {maxSize: 1, timeuot: 5s}");
    Config config = rig.start("");
    config.get("pool", Pool.class);
    config.get("pool", Pool.class);
    assertThat(rig.warnings)
        .containsExactly(
            "appsettings.yaml:1: warning: pool:timeuot: is not a known key; did you mean timeout?");
    assertThatThrownBy(() -> rig.start("strict=true").get("pool", Pool.class))
        .hasMessage("appsettings.yaml:1: pool:timeuot: is not a known key; did you mean timeout?");
  }

  @Test
  void aKeyThatAnotherBindingOwnsIsNotUnknown() {
    rig.write("appsettings.yaml", "pool: {maxSize: 1, label: main}");
    Config config = rig.start("strict=true");
    var label = config.live("pool:label", String.class);
    assertThat(config.get("pool", Pool.class).maxSize()).isEqualTo(1);
    assertThat(label.get()).isEqualTo("main");
  }

  record Retry(@Default("3") int times, List<Duration> waits) {}

  record Hosts(List<String> names) {}

  @Test
  void aMissingSectionIsAnErrorUnlessItsRecordHasDefaults() {
    Config config = Rig.of("");
    assertThat(config.get("retry", Retry.class)).isEqualTo(new Retry(3, List.of()));
    assertThat(config.find("retry", Retry.class)).isEmpty();
    assertThatThrownBy(() -> config.get("hosts", Hosts.class)).hasMessageContaining("is required");
    assertThatThrownBy(() -> config.get("pool", Pool.class))
        .hasMessageContaining("it has maxSize, timeout");
  }

  @Test
  void listsComeFromListsTextAndIndexedKeys() {
    TypeOf<List<Integer>> numbers = new TypeOf<>() {};
    assertThat(Rig.of("n: [3, 1]").get("n", numbers)).containsExactly(3, 1);
    assertThat(Rig.of("n: 3, 1, 2", "n: {1: 9}").get("n", numbers)).containsExactly(3, 9, 2);
    assertThat(Rig.of("n: {10: 2, 9: 1}").get("n", numbers)).containsExactly(1, 2);
    assertThat(Rig.of("n: [1]", "n:").get("n", numbers)).isEmpty();
    assertThat(Rig.of("n: [3, 1]").get("n", int[].class)).containsExactly(3, 1);
    assertThat(Rig.of("n: [b, a, b]").get("n", new TypeOf<Set<String>>() {}))
        .containsExactly("b", "a");
    assertThatThrownBy(() -> Rig.of("n: [1]").get("n", numbers).add(2))
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void theWrongKindOfNodeIsNeverTakenSilently() {
    Config config = Rig.of("list: [1]\nsection: {a: 1}\nvalue: x\njson: '[\"a\"'");
    assertThatThrownBy(() -> config.get("list", int.class)).hasMessageContaining("is a list");
    assertThatThrownBy(() -> config.get("section", int.class)).hasMessageContaining("is a section");
    assertThatThrownBy(() -> config.get("section", String[].class))
        .hasMessageContaining("a list is needed");
    assertThatThrownBy(() -> config.get("list", Retry.class))
        .hasMessageContaining("a section is needed");
    assertThatThrownBy(() -> config.get("value", Retry.class))
        .hasMessageContaining("a section is needed");
    assertThatThrownBy(() -> config.get("json", String[].class))
        .hasMessageContaining("is not a whole list");
  }

  @Test
  void mapKeysKeepTheirSpellingAndDots() {
    rig.write(
        "appsettings.yaml",
        "pools: {a: {maxSize: 7}, a.Example.com: {maxSize: 1}, EU-West: {maxSize: 2}}");
    rig.properties.put("pools.a.example.com.maxSize", "3");
    rig.variables.put("POOLS__NEW__MAX_SIZE", "4");
    Map<String, Pool> pools = rig.start("strict=true").get("pools", new TypeOf<>() {});
    assertThat(pools.keySet()).containsExactly("a", "a.Example.com", "EU-West", "new");
    assertThat(pools.values()).extracting(Pool::maxSize).containsExactly(7, 3, 2, 4);
  }

  @Test
  void aMapOfValuesJoinsWhatAFlatFormatSplit() {
    Config config =
        ConfigBuilder.empty()
            .reader(
                new StringReader(
                    "m.org.shop=warn\nm.org.shop.db=debug\nl.a.b[0]=x\np.main.maxSize=1"),
                "properties")
            .reader(
                new StringReader(
                    "{\"m\": {\"amqp://broker\": \"up\"}, \"p\": {\"spare.maxSize\": 2}}"),
                "json")
            .build();
    assertThat(config.get("m", new TypeOf<Map<String, String>>() {}))
        .isEqualTo(Map.of("org.shop", "warn", "org.shop.db", "debug", "amqp://broker", "up"));
    assertThat(config.get("l", new TypeOf<Map<String, List<String>>>() {}))
        .isEqualTo(Map.of("a.b", List.of("x")));
    assertThat(config.get("p", new TypeOf<Map<String, Pool>>() {}))
        .containsOnlyKeys("main", "spare");
  }

  record Pair<A, B>(A first, List<? extends B> rest) {}

  record Tree(String name, List<Tree> children) {}

  @Test
  void genericsAndRecursionNestToAnyDepth() {
    Config config =
        Rig.of(
            "x: {monday: [{first: 1s, rest: [{a: [1, 2]}]}]}\nt: {name: a, children: [{name: b}]}");
    assertThat(
            config.get(
                "x", new TypeOf<Map<DayOfWeek, List<Pair<Duration, Map<String, Set<Long>>>>>>() {}))
        .isEqualTo(
            Map.of(
                DayOfWeek.MONDAY,
                List.of(new Pair<>(Duration.ofSeconds(1), List.of(Map.of("a", Set.of(1L, 2L)))))));
    assertThat(config.get("t", Tree.class))
        .isEqualTo(new Tree("a", List.of(new Tree("b", List.of()))));
    assertThat(config.get("t", Object.class))
        .isEqualTo(Map.of("name", "a", "children", List.of(Map.of("name", "b"))));
  }

  static class Backoff {
    static final Backoff SHARED = new Backoff();
    int first = 1;
    int most = 10;
  }

  static class Base<T> {
    protected T limit;
  }

  static class Client extends Base<Long> {
    private String host = "localhost";
    private int port;
    final Backoff backoff = new Backoff();
    Backoff shared = Backoff.SHARED;
    List<String> tags;

    void setPort(int port) {
      this.port = port + 1000;
    }
  }

  @Test
  void aClassBindsBySettersAndFieldsAndKeepsItsDefaults() {
    Client client =
        Rig.of("c: {port: 80, limit: 5, backoff: {most: 99}, shared: {most: 7}}")
            .get("c", Client.class);
    assertThat(
            List.of(
                client.host,
                client.port,
                client.limit,
                client.backoff.first,
                client.backoff.most,
                client.tags))
        .containsExactly("localhost", 1080, 5L, 1, 99, List.of());
    assertThat(client.shared.most).isEqualTo(7);
    assertThat(Backoff.SHARED.most).isEqualTo(10);
  }

  @Test
  void bindingIntoAnObjectIsAllOrNothing() {
    Client client = new Client();
    assertThatThrownBy(() -> Rig.of("c: {host: h, backoff: {most: 5}, limit: x}").bind("c", client))
        .hasMessageContaining("c:limit");
    assertThat(client.host).isEqualTo("localhost");
    assertThat(client.backoff.most).isEqualTo(10);
    assertThat(Rig.of("c: {host: h}").bind("c", client).host).isEqualTo("h");
  }

  record Range(int low, int high) {
    Range {
      if (low > high) {
        throw new IllegalArgumentException("low is above high");
      }
    }

    @SuppressWarnings("UnusedMethod")
    static Range parse(String text) {
      return new Range(text.charAt(0) - '0', text.charAt(2) - '0');
    }
  }

  @Test
  void aConstructorValidatesAndAFactoryReadsText() {
    assertThatThrownBy(() -> Rig.of("r: {low: 2, high: 1}").get("r", Range.class))
        .hasMessage("reader.yaml:1: r: Range refused it: low is above high");
    assertThat(Rig.of("r: 1-5").get("r", Range.class)).isEqualTo(new Range(1, 5));
  }

  @Test
  void aConverterServesATypeThatTheUserDoesNotOwn() {
    ConfigBuilder builder = ConfigBuilder.empty().map(Map.of("peers", "a:1, b:2"));
    assertThatThrownBy(() -> builder.build().get("peers", InetSocketAddress[].class))
        .hasMessageContaining("add a Converter");
    builder.converter(
        InetSocketAddress.class,
        text -> InetSocketAddress.createUnresolved(text.substring(0, 1), text.charAt(2) - '0'));
    assertThat(builder.build().get("peers", InetSocketAddress[].class))
        .extracting(InetSocketAddress::getPort)
        .containsExactly(1, 2);
  }

  @Test
  void aDottedMapKeyIsNoItemOfTheListBesideIt() {
    assertThat(
            Rig.of("m: {v1: [x], v1.1: [y], v2: a, v2.0: b}")
                .get("m", new TypeOf<Map<String, List<String>>>() {}))
        .isEqualTo(
            Map.of(
                "v1",
                List.of("x"),
                "v1.1",
                List.of("y"),
                "v2",
                List.of("a"),
                "v2.0",
                List.of("b")));
  }

  @Test
  void whatAMapCannotTakeIsReported() {
    rig.write("appsettings.properties", "k.x=1\nk.x.y=2");
    rig.start("").get("k", new TypeOf<Map<String, Object>>() {});
    assertThat(rig.warnings)
        .satisfiesExactly(
            line ->
                assertThat(line).contains("k:x: \"1\" is a single value, but a section is needed"));
  }
}
