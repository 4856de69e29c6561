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
              public String toString() { return name + ":" + port + ":" + client; }
            }
            Map<String, Host> plain, connected; List<Host> backups; Duration timeout;
            Map<String, String> ids = new ConcurrentHashMap<>();
            Map<String, Map<String, List<String>>> groups;
            Map<Integer, String> tiers;
            List<String> hosts = new CopyOnWriteArrayList<>();
            Set<String> tags = Collections.synchronizedSet(new HashSet<>());
            public void afterPropertiesSet() {
              connected.values().forEach(host -> host.client = "open");
              backups.forEach(host -> host.client = "open");
              groups.get("eu").get("admins").add("root");
              ids.put("mode", ids.get("mode").toUpperCase());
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
            public String all() { return List.of(plain, connected, backups, new TreeMap<>(ids), groups, tiers, hosts, tags).toString(); }
          }
          """;

  private static final String FILE =
      """
      backup: b
      shop:
        plain: {acme: {name: a, port: 1}, acme2: {name: b, port: 2}}
        connected: {acme: {name: a, port: 1}, beta: {name: b, port: 2}}
        backups: [{name: '${backup}', port: 1}]
        timeout: 30s
        ids: {client: one, client.id: '${random.uuid}', mode: fast}
        groups: {eu: {admins: [al], users: [bo]}}
        tiers: {1: basic, 10: silver}
        hosts: [a]
        tags: [a]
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
        List.of("ids.client", "groups.eu.users", "plain.acme.name", "tiers.10", "hosts", "tags")) {
      assertThat(verdictsOf(app, "shop." + key, "x"))
          .singleElement()
          .asString()
          .startsWith("applied")
          .doesNotContain("another value");
    }
    for (String key : List.of("shop.connected.acme.port", "shop.connected.new.port", "backup")) {
      assertThat(verdictsOf(app, key, "7")).allMatch(line -> line.startsWith("needs restart"));
    }

    assertThat(app.value("@shop.all()"))
        .contains("admins=[al, root]", "mode=FAST", "[b:1:open]")
        .isEqualTo(
            all.replace("client=one", "client=x")
                .replace("users=[bo]", "users=[x]")
                .replace("acme=a:1:null", "acme=x:1:null")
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
  void soDoesAnEdit() {
    SpringApp app = start(Boot.V3, "beans=live");
    String all = app.value("@shop.all()");

    box.write(
        "application.yml",
        FILE.replace("client: one, ", "")
            .replace(", users: [bo]", "")
            .replace("port: 1", "port: 3"));

    app.awaitValue(
        "@shop.all()",
        all.replace("client=one, ", "")
            .replace(", users=[bo]", "")
            .replace("acme=a:1:null", "acme=a:3:null"));
    assertThat(SpringApp.verdicts(app.call("explain", "shop.connected.acme.port")))
        .singleElement()
        .asString()
        .startsWith("needs restart");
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
    assertThat(empty.stderr()).contains("the override was removed again", "needs restart");
    assertThat(app.attribute("OverrideLines")).isEmpty();

    app.call("set", "shop.connected.acme.port", "5");
    Jvm second = box.lamina("set", "shop:connected:acme:port", "6", "--must-apply", "--pid", pid);
    assertThat(second.exitCode()).isEqualTo(1);
    assertThat(second.stderr()).contains("in place of the earlier override");
    assertThat(app.value("@shop.all() + @shop.timeout")).isEqualTo(all + "PT30S");
  }
}
