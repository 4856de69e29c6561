package dev.lamina.integrations.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;

/** Setters that do more than assign, and values that are written whole. */
class SettersTest {
  record Retry(int times, int pause) {}

  static class Server {
    int port = 80;

    public void setPort(int value) {
      port = value;
    }
  }

  @ConfigurationProperties("shop")
  static class Shop {
    final Set<String> index = new HashSet<>();
    final Set<String> tags = new HashSet<>();
    List<String> hosts;
    int core;
    int most = 10;
    int size;
    Thread resizer;
    String label = "small";
    String names;
    List<String> split;
    Set<String> rebuilt;
    String deny;
    Pattern compiled;
    String host;
    int port;
    String url;
    int life;
    Map<String, String> cache;
    Retry retry;
    Map<String, Integer> limits;
    final Server client = new Server();
    final Server used = new Server();
    final Server idle = new Server();
    final AtomicInteger atomic = new AtomicInteger();
    Integer pushed;
    Set<String> copied;

    public Server getUsed() {
      return used;
    }

    public Server getIdle() {
      return idle;
    }

    public String connect() {
      return addressOf(getUsed()) + atomic.get();
    }

    private static String addressOf(Server server) {
      return ":" + server.port;
    }

    public void setPushed(Integer value) {
      pushed = value;
      if (value != null) {
        client.setPort(value);
      }
    }

    @Value("${atomic:1}")
    void setAtomic(int value) {
      atomic.set(value);
    }

    @Value("${copy:a}")
    void setCopy(List<String> value) {
      copied = new HashSet<>(value);
    }

    public void setHosts(List<String> value) {
      hosts = value;
      value.forEach(one -> index.add(one));
    }

    @Value("${tag}")
    void setTag(String value) {
      tags.addAll(List.of(value));
    }

    public void setCore(int value) {
      core = value;
      most = Math.max(most, value);
    }

    public void setSize(int value) {
      size = value;
      if (value > 10) {
        label = "large";
      }
      resizer = Thread.currentThread();
    }

    public void setNames(String value) {
      names = value;
      split = new ArrayList<>(List.of(value.split(",", -1)));
      rebuilt = new HashSet<>();
      split.forEach(one -> rebuilt.add(one));
    }

    public void setDeny(String value) {
      deny = value;
      compiled = null;
    }

    public boolean denies(String name) {
      if (compiled == null) {
        compiled = Pattern.compile(deny);
      }
      return compiled.matcher(name).matches();
    }

    public void setHost(String value) {
      host = value;
      url = host + ":" + port;
    }

    public void setPort(int value) {
      port = value;
      url = host + ":" + port;
    }

    public void setLife(int value) {
      life = value;
      cache = new HashMap<>();
    }

    public void setRetry(Retry value) {
      retry = value;
    }

    public int attempts() {
      return retry.times();
    }

    public void setLimits(Map<String, Integer> value) {
      limits = value;
    }

    public int limit(String name) {
      return limits.get(name);
    }
  }

  private InProcessApp app;
  private Shop shop;

  @BeforeEach
  void start(@TempDir Path folder) {
    Map<String, String> values = new HashMap<>(Map.of("tag", "a"));
    for (String pair :
        "hosts=a core=1 size=1 names=a,b deny=a host=a port=1 life=1 retry.times=1 retry.pause=1 limits.a=1 limits.b=1"
            .split(" ", -1)) {
      values.put("shop." + pair.split("=", -1)[0], pair.split("=", -1)[1]);
    }
    app = new InProcessApp(folder, values).start(Shop.class);
    shop = app.context.getBean(Shop.class);
  }

  @AfterEach
  void stop() {
    app.close();
  }

  @ParameterizedTest
  @CsvSource({
    "shop.pushed,ignore the empty value",
    "shop.hosts,adds to",
    "tag,adds to",
    "shop.core,builds on what most holds"
  })
  void aSetterThatCouldNotBeUndoneIsNeverCalled(String key, String reason) {
    app.set(key, "20");

    assertThat(verdict(key)).contains("NEEDS_RESTART", reason);
    assertThat(List.of(shop.index, shop.tags, shop.most, shop.client.port))
        .containsExactly(Set.of("a"), Set.of("a"), 10, 80);
  }

  @Test
  void anAtomicIsASlotLikeAField() {
    app.set("atomic", "2");
    assertThat(verdict("atomic")).contains("APPLIED", "#connect");
    app.unset("atomic");
    assertThat(shop.atomic).hasValue(1);

    app.set("atomic", "2");
    shop.atomic.set(777);
    app.unset("atomic");
    assertThat(shop.atomic).hasValue(777);
  }

  @Test
  void aSetterMayCopyItsList() {
    Set<String> first = shop.copied;

    app.set("copy", "b,c");
    assertThat(shop.copied).containsOnly("b", "c");

    app.unset("copy");
    assertThat(shop.copied).isSameAs(first);
  }

  @Test
  void anObjectThatNothingFetchesHasNoReader() {
    app.setAll(Map.of("shop.used.port", "1", "shop.idle.port", "2"));

    assertThat(verdict("shop.used.port")).contains("APPLIED", "#addressOf");
    assertThat(verdict("shop.idle.port")).contains("UNREAD");
  }

  @Test
  void aFieldThatIsWrittenForSomeValuesOnlyIsPutBack() {
    app.set("shop.size", "20");
    assertThat(shop.label).isEqualTo("large");

    app.unset("shop.size");
    assertThat(shop.label + shop.size).isEqualTo("small1");
  }

  @Test
  void aDerivedCollectionComesBackWithWhatTheAppHadAdded() {
    List<String> first = shop.split;
    first.add("mine");

    app.set("shop.names", "c");
    assertThat(shop.rebuilt).containsExactly("c");

    app.unset("shop.names");
    assertThat(shop.split).isSameAs(first).containsExactly("a", "b", "mine");
  }

  @Test
  void aDerivedCollectionThatTheAppHasAddedToMeanwhileStaysAndIsAProblem() {
    app.set("shop.names", "c");
    shop.split.add("mine");

    app.unset("shop.names");
    assertThat(shop.split).containsExactly("c", "mine");
    assertThat(app.problems()).singleElement().asString().contains("#names", "restart");
  }

  @Test
  void aCacheThatTheSetterResetsDoesNotKeepAnOverrideAlive() {
    app.set("shop.deny", "b");
    app.set("shop.life", "2");
    assertThat(shop.denies("b")).isTrue();
    shop.cache.put("some", "entry");

    app.unset("shop.deny");
    app.unset("shop.life");
    assertThat(shop.denies("a")).isTrue();
    assertThat(shop.life).isEqualTo(1);
    assertThat(app.problems()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"shop.host,shop.port,a:2", "shop.port,shop.host,b:1"})
  void twoSettersOfOneFieldAreUndoneInAnyOrder(String first, String second, String between) {
    app.set("shop.host", "b");
    app.set("shop.port", "2");

    app.unset(first);
    assertThat(shop.url).isEqualTo(between);
    app.unset(second);
    assertThat(shop.url).isEqualTo("a:1");
  }

  @Test
  void eachFieldOfARecordNeedsAReaderOfItsOwn() {
    app.setAll(Map.of("shop.retry.times", "2", "shop.retry.pause", "3"));

    assertThat(shop.retry).isEqualTo(new Retry(2, 3));
    assertThat(verdict("shop.retry.times")).contains("APPLIED", "#attempts");
    assertThat(verdict("shop.retry.pause")).contains("UNREAD");
  }

  @Test
  void entriesKeepTheirOverridesWhileTheirMapGainsAndLosesKeys() {
    Map<String, Integer> file = Map.of("a", 1, "b", 1);
    Map<String, Integer> expected = new HashMap<>(file);
    Random random = new Random(1);
    StringBuilder steps = new StringBuilder();
    for (int value = 2; value < 200; value++) {
      String name = String.valueOf("abcd".charAt(random.nextInt(4)));
      if (random.nextBoolean()) {
        app.set("shop.limits." + name, String.valueOf(value));
        expected.put(name, value);
        steps.append(" +").append(name);
      } else {
        app.unset("shop.limits." + name);
        expected.compute(name, (key, any) -> file.get(key));
        steps.append(" -").append(name);
      }

      assertThat(shop.limits).as("after%s", steps).isEqualTo(expected);
      assertThat(app.problems()).as("after%s", steps).isEmpty();
      for (String key : List.of("a", "b", "c", "d")) {
        assertThat(verdict("shop.limits." + key)).as("%s after%s", key, steps).contains("APPLIED");
      }
    }
  }

  private String verdict(String key) {
    assertThat(app.verdicts(key)).hasSize(1);
    return app.verdicts(key).get(0).kind().name() + " " + app.verdicts(key).get(0).note();
  }
}
