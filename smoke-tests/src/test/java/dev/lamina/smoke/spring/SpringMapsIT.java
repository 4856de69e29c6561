package dev.lamina.smoke.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A change of one part of a bean's map or list leaves all other parts as the app has them. */
class SpringMapsIT {
  private static final String BEANS =
      SpringApp.HEAD
          + """
          import java.util.concurrent.*;
          @Component("shop") @ConfigurationProperties("shop")
          public class Shop implements org.springframework.beans.factory.InitializingBean {
            public static class Host {
              String name; int port; String client;
              public String getName() { return name; } public void setName(String s) { name = s; }
              public int getPort() { return port; } public void setPort(int n) { port = n; }
              public String address() { return name + ":" + port; }
              public String toString() { return address() + ":" + client; }
            }
            Map<String, Host> plain, connected; List<Host> backups; Duration timeout;
            public Map<String, String> ids = new ConcurrentHashMap<>(Map.of("mode", "FAST"));
            public Map<String, Integer> millis, merged = new TreeMap<>();
            public Map<String, Object> any;
            public Map<String, String> absent; public Map<String, Host> drawn;
            public void setAbsent(Map<String, String> m) { absent = m; }
            public void setDrawn(Map<String, Host> m) { drawn = m; }
            public List<String> origins = new ArrayList<>(), loud; public String word;
            public void setMillis(Map<String, Integer> m) { m.replaceAll((key, seconds) -> seconds * 1000); millis = m; }
            public void setMerged(Map<String, Integer> m) { merged.putAll(m); }
            public void setAny(Map<String, Object> m) { any = m; }
            public void setOrigins(List<String> l) { origins.addAll(l); }
            public void setLoud(List<String> l) { l.replaceAll(text -> text + "!"); loud = l; }
            public void setWord(String hex) { word = new String(HexFormat.of().parseHex(hex)); }
            public String odd() { return List.of(millis, merged, origins, loud, word).toString(); }
            Map<String, Map<String, List<String>>> groups;
            Map<Integer, String> tiers;
            List<String> hosts = new CopyOnWriteArrayList<>();
            Set<String> tags = Collections.synchronizedSet(new HashSet<>());
            public void afterPropertiesSet() {
              connected.values().forEach(host -> host.client = "open");
              backups.forEach(host -> host.client = "open");
              groups.get("eu").put("owners", List.of("root"));
            }
            public Map<String, Host> getPlain() { return plain; } public void setPlain(Map<String, Host> m) { plain = m; }
            public Map<String, Host> getConnected() { return connected; } public void setConnected(Map<String, Host> m) { connected = m; }
            public List<Host> getBackups() { return backups; } public void setBackups(List<Host> l) { backups = l; }
            public Duration getTimeout() { return timeout; } public void setTimeout(Duration d) { timeout = d; }
            public Map<String, String> getIds() { return ids; } public void setIds(Map<String, String> m) { ids = m; }
            public Map<String, Map<String, List<String>>> getGroups() { return groups; }
            public void setGroups(Map<String, Map<String, List<String>>> m) { groups = m; }
            public Map<Integer, String> getTiers() { return tiers; } public void setTiers(Map<Integer, String> m) { tiers = m; }
            public List<String> getHosts() { return hosts; } public void setHosts(List<String> l) { hosts = l; }
            public Set<String> getTags() { return tags; } public void setTags(Set<String> s) { tags = s; }
            public String kinds() { return List.of(ids.getClass(), hosts.getClass(), tags.getClass()).toString(); }
            public String connect(String host) { return timeout + plain.get(host).address() + connected.get(host).address(); }
            public String all() { return List.of(plain, connected, backups, new TreeMap<>(ids), groups, tiers, hosts, tags).toString(); }
          }
          """;

  private static final String FILE =
      """
      backup: b
      shop:
        plain: {acme: {name: a, port: 1}, acme2: {name: b, port: 2}, '[c.io]': {port: 9}}
        connected: {acme: {name: a, port: 1}, beta: {name: b, port: 2}}
        backups: [{name: '${backup}', port: 1}]
        timeout: 30s
        ids: {client: one, client.id: '${random.uuid}'}
        groups: {eu: {admins: [al], users: [bo]}}
        tiers: {1: basic, 10: silver}
        hosts: [a]
        tags: [a]
        millis: {a: 1, b: 2}
        merged: {a: 1}
        drawn: {a: {name: '${random.uuid}'}}
        any: {retries: 3, open: true}
        origins: [a]
        loud: [a]
        word: '6869'
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private SpringApp start(Boot boot, String options) {
    SpringApp.compile(box, boot.jars(), BEANS);
    box.write("application.yml", FILE);
    return SpringApp.start(box, options);
  }

  private static List<String> verdictsOf(SpringApp app, String key, String value) {
    return SpringApp.verdicts(app.call("set", key, value));
  }

  @ParameterizedTest
  @EnumSource
  void anOverrideChangesItsOwnEntryOrNothing(Boot boot) {
    SpringApp app = start(boot, "");
    String all = app.value("@shop.all()");
    String kinds = app.value("@shop.kinds()");
    String sibling = "T(System).identityHashCode(@shop.plain['acme2'])";
    String identity = app.value(sibling);

    for (String key :
        List.of(
            "ids.client",
            "groups.eu.users",
            "plain.acme.name",
            "tiers.10",
            "hosts",
            "tags",
            "connected.acme.port")) {
      assertThat(verdictsOf(app, "shop." + key, key.endsWith("port") ? "7" : "x"))
          .filteredOn(line -> !line.startsWith("needs restart shop.Shop#afterPropertiesSet"))
          .singleElement()
          .asString()
          .startsWith("applied")
          .doesNotContain("another value");
    }
    for (String key : List.of("shop.connected.new.port", "backup", "shop.drawn.b.port")) {
      assertThat(verdictsOf(app, key, "7")).allMatch(line -> line.startsWith("needs restart"));
    }

    assertThat(app.value("@shop.all()"))
        .contains("owners=[root]", "mode=FAST", "[b:1:open]")
        .isEqualTo(
            all.replace("client=one", "client=x")
                .replace("users=[bo]", "users=[x]")
                .replace("acme=a:1:null", "acme=x:1:null")
                .replace("acme=a:1:open", "acme=a:7:open")
                .replace("silver", "x")
                .replace("[a], [a]]", "[x], [x]]"));
    assertThat(app.value(sibling)).isEqualTo(identity);
    assertThat(app.value("@shop.kinds()")).contains("ConcurrentHashMap").isEqualTo(kinds);
    assertThat(app.shown()).containsEntry("shop.tiers[1]", "basic");

    app.call("set", "shop.ids.mode", "slow");
    app.call("unset", "shop.ids.mode");
    assertThat(app.value("@shop.ids['mode'] + @shop.ids['client']")).isEqualTo("FASTx");
    app.call("clear", "");
    assertThat(app.value("@shop.all() + @shop.kinds()")).isEqualTo(all + kinds);
  }

  @Test
  void aSetterThatConvertsOrMergesGarblesNothing() {
    SpringApp app = start(Boot.V3, "");

    for (int round = 0; round < 2; round++) {
      assertThat(app.call("set", "shop.millis.a", "3")).contains("needs restart");
      app.call("setAll", "{\"shop\": {\"merged\": {\"b\": 2, \"c\": 3}, \"word\": \"796f\"}}");
      assertThat(app.call("set", "shop.origins", "b"))
          .contains("needs restart", "its setter fills");
      app.call("set", "shop.loud", "b");
      assertThat(app.call("unset", "shop.merged.b")).contains("needs restart");
      assertThat(app.value("@shop.odd()")).isEqualTo("[{a=1000, b=2000}, {a=1}, [a], [a!], yo]");
      app.call("clear", "");
      assertThat(app.value("@shop.odd()")).isEqualTo("[{a=1000, b=2000}, {a=1}, [a], [a!], hi]");
    }
  }

  @Test
  void anEntryKeepsItsTypeAndComesBackWhateverTheAppDoesToOthers() {
    SpringApp app = start(Boot.V3, "");

    assertThat(verdictsOf(app, "shop.any.retries", "4")).noneMatch(line -> line.contains("setter"));
    app.call("set", "shop.any.open", "false");
    assertThat(app.value("@shop.any['retries'] + 1 + ' ' + !@shop.any['open']"))
        .isEqualTo("5 true");
    assertThat(app.call("set", "shop.plain.c.io.port", "5")).contains("applied");

    app.call("set", "shop.ids.client", "x");
    app.value("@shop.ids.put('app', 'own') + @shop.ids.remove('client.id')");
    assertThat(app.call("unset", "shop.ids.client")).contains("applied");
    assertThat(app.value("new java.util.TreeMap(@shop.ids)"))
        .isEqualTo("{app=own, client=one, mode=FAST}");

    app.call("set", "shop.absent.a", "1");
    app.value("@shop.absent.put('app', 'own')");
    assertThat(app.call("unset", "shop.absent.a")).contains("needs restart");
    assertThat(app.value("@shop.absent")).isEqualTo("{a=1, app=own}");
    assertThat(app.attribute("Problems")).contains("Shop#absent may still hold an override");
  }

  @Test
  void anEntryThatWasOverriddenAtStartIsNotSaidToHaveItsDefaultBack() {
    SpringApp first = start(Boot.V3, "state=state");
    first.call("persist", "shop.ids.mode", "slow");
    first.jvm.kill();
    SpringApp app = SpringApp.start(box, "state=state");

    assertThat(app.call("unset", "shop.ids.mode")).contains("needs restart", "its entry is gone");
    assertThat(app.value("@shop.ids['mode']")).isEqualTo("null");
  }

  @Test
  void anEditChangesOnlyItsOwnEntries() {
    SpringApp app = start(Boot.V3, "beans=live");
    String all = app.value("@shop.all()");

    box.write(
        "application.yml",
        FILE.replace("client: one, ", "")
            .replace(", users: [bo]", "")
            .replace("port: 1", "port: 3"));

    app.awaitValue(
        "@shop.all()", all.replace("client=one, ", "").replace("acme=a:1:", "acme=a:3:"));
    assertThat(SpringApp.verdicts(app.call("explain", "shop.groups.eu.users")))
        .singleElement()
        .asString()
        .startsWith("needs restart");

    box.write("application.yml", FILE.replace("client: one", "mode: slow"));
    app.awaitValue("@shop.ids['mode']", "slow");
    box.write("application.yml", FILE);
    app.awaitValue("@shop.all()", all);
  }

  @Test
  void afterAnEditAnOverrideStillEndsAsApplied() {
    SpringApp app = start(Boot.V3, "beans=live");
    box.write("application.yml", FILE.replace("port: 9", "port: 8"));
    app.awaitValue("@shop.plain['c.io'].port", "8");

    app.call("set", "shop.plain.acme.port", "5");

    assertThat(app.call("unset", "shop.plain.acme.port")).contains("applied");
    assertThat(app.value("@shop.plain['acme'].port + @shop.plain['c.io'].port")).isEqualTo("9");
  }

  @Test
  void whatReachesNoPropertyIsNotApplied() {
    SpringApp app = start(Boot.V3, "");
    String all = app.value("@shop.all()");
    String pid = String.valueOf(app.jvm.pid());

    assertThat(app.refused("requireLiveReader", "shop.plain.acme.prot")).contains("unread");
    for (String key : List.of("shop.plain.acme.prot", "shop.plain.acme", "shop.tiers")) {
      assertThat(verdictsOf(app, key, "7")).singleElement().asString().startsWith("unread");
      app.call("unset", key);
    }
    assertThat(app.refused("set", "shop.hosts[1]", "b")).contains("one item of a list");
    Jvm empty = box.lamina("set", "shop.timeout", "", "--must-apply", "--pid", pid);
    assertThat(empty.exitCode()).isEqualTo(1);
    assertThat(empty.stderr()).contains("none was made", "needs restart");
    assertThat(app.attribute("OverrideLines")).isEmpty();

    app.call("set", "shop.connected.new.port", "5");
    Jvm second = box.lamina("set", "shop:connected:new:port", "6", "--must-apply", "--pid", pid);
    assertThat(second.exitCode()).isEqualTo(1);
    assertThat(second.stderr()).contains("none was made");
    assertThat(app.attribute("OverrideLines")).contains("port = 5");
    assertThat(app.value("@shop.all() + @shop.timeout")).isEqualTo(all + "PT30S");
  }
}
