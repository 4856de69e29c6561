package dev.lamina.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.lamina.Config;
import dev.lamina.Subscription;
import dev.lamina.jmx.fleet.FleetKeys;
import dev.lamina.jmx.fleet.FleetRequest;
import dev.lamina.jmx.report.ReportJson;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.testservers.EtcdCluster;
import dev.lamina.testservers.Relay;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Commands and members in this JVM, on a real etcd. */
class FleetTest {
  private static final AtomicInteger FLEETS = new AtomicInteger();
  private static EtcdCluster etcd;

  private final String prefix = "/lamina/fleet" + FLEETS.incrementAndGet() + "/";
  private final String url = "etcd://" + etcd.hosts() + prefix;
  private final List<MemberApp> apps = new ArrayList<>();
  private Shell shell;

  @BeforeAll
  static void startEtcd() {
    etcd = EtcdCluster.start(1);
  }

  @AfterAll
  static void stopEtcd() {
    if (etcd != null) {
      etcd.close();
    }
  }

  @BeforeEach
  void writeSettings(@TempDir Path folder) throws IOException {
    shell = new Shell(folder);
    shell.write("appsettings.yaml", "pool:\n  size: 10\ndb:\n  password: MARK-file\n  user: ann");
  }

  @AfterEach
  void stopMembers() {
    apps.forEach(MemberApp::close);
  }

  private MemberApp start(String name, String options, Class<?> pool, String location) {
    long before = registrationsOf(name);
    MemberApp app =
        new MemberApp(shell.folder, name, "fleet=" + location + options, pool, Map.of());
    apps.add(app);
    await().until(() -> registrationsOf(name) > before);
    return app;
  }

  private long registrationsOf(String name) {
    return keys().stream().filter(key -> key.contains("/members/" + name + "/")).count();
  }

  private MemberApp start(String name) {
    return start(name, "", MemberApp.Pool.class, url);
  }

  private MemberApp startSmall(String name) {
    return start(name, "", MemberApp.SmallPool.class, url);
  }

  private List<String> keys() {
    return etcd.ctl("get", prefix, "--prefix", "--keys-only")
        .lines()
        .filter(line -> !line.isBlank())
        .toList();
  }

  private Shell.Result lamina(String... words) {
    return shell.run(
        Stream.concat(Stream.of(words), Stream.of("--fleet", url)).toArray(String[]::new));
  }

  private String change(String... words) {
    return lamina(Stream.concat(Stream.of(words), Stream.of("--json")).toArray(String[]::new))
        .json(0)
        .at("/jvms/0/number")
        .asText();
  }

  private List<String> sizes() {
    return apps.stream().map(MemberApp::size).toList();
  }

  @Test
  void equalAnswersArePrintedOnceWithTheirCount() {
    Stream.of("a", "b", "c").forEach(this::start);
    change("set", "pool:size", "20", "--for", "1h");
    for (String command : List.of("status", "show", "history", "level")) {
      assertThat(lamina(command).ok().lines().filter(line -> line.startsWith("==")))
          .as(command)
          .containsExactly("== 3 members (a, b, c)");
    }

    change("set", "pool:size", "30", "--member", "b");

    assertThat(lamina("explain", "pool:size").ok())
        .contains("== 2 members (a, c)\npool:size = 20", "== 1 member (b)\npool:size = 30");
    assertThat(lamina("diff").ok())
        .containsPattern("pool:size +a, c +20")
        .contains("whether these secrets differ: db:password")
        .doesNotContain("Name");
    assertThat(lamina("status", "--member", "bb").failed(1)).contains("no member bb");
    assertThat(keys()).as("requests and answers are gone").hasSize(4);
  }

  @Test
  void oneRefusalChangesNobodyUnlessItIsPartial() {
    start("a");
    MemberApp small = startSmall("b");
    change("set", "pool:size", "20");

    assertThat(lamina("set", "pool:size", "70").failed(1))
        .contains("(b): ", "too large for this one", "(a): not changed, because of b");
    assertThat(lamina("set", "pool:size", "30", "--dry-run").ok())
        .contains("A dry run", "pool:size = 30");
    assertThat(sizes()).containsExactly("20", "20");

    assertThat(lamina("set", "pool:size", "70", "--partial").failed(1))
        .contains("the fleet's override is left out");
    startSmall("late");
    assertThat(sizes()).containsExactly("70", "20", "10");
    assertThat(small.engine.isHealthy()).isFalse();

    change("undo");
    assertThat(sizes()).containsExactly("20", "20", "20");
    assertThat(small.engine.isHealthy()).isTrue();
  }

  @Test
  void theLastGoodOverrideStaysOnlyUntilItsOwnEnd() {
    start("a");
    MemberApp small = startSmall("b");
    change("set", "pool:size", "20", "--for", "3s");
    lamina("set", "pool:size", "70", "--partial").failed(1);

    await().until(() -> sizes().equals(List.of("70", "10")));
    await()
        .until(
            () ->
                small.engine.historyEntries().stream()
                    .anyMatch(entry -> entry.action().equals("expire")));
  }

  @Test
  void aLaterMemberNamesEachKeyThatItLeavesOut() {
    start("a");
    change("set", "pool:size=70", "banner=x");

    assertThat(startSmall("b").config.problems().toString())
        .contains(
            "too large for this one",
            "banner: the fleet's override is left out here, with all of change");
  }

  @Test
  void aHiddenChangeIsNotAppliedUnlessTheCanaryHasItsValue() {
    start("a");
    change("set", "pool:size", "70", "--member", "a");

    assertThat(lamina("set", "pool:size", "81", "--must-apply").failed(1))
        .contains("own override wins");
    assertThat(lamina("set", "pool:size", "81").ok()).contains("unread").doesNotContain("applied");
    assertThat(lamina("set", "pool:size", "70", "--must-apply").ok()).contains("applied");
    assertThat(lamina("set", "pool:size", "5", "--for", "1h").ok())
        .contains("replaces a longer override of pool:size");
  }

  @Test
  void keysAreTheSameOrDifferAsInOneJvm() {
    Config config = start("a").config;
    change("set", "map[M]=2", "map[m]=3", "map[x-y]=4", "map[xy]=5");
    assertThat(Stream.of("map[M]", "map[m]", "map[x-y]", "map[xy]").map(config::get))
        .containsExactly("2", "3", "4", "5");

    change("unset", "map[M]");
    assertThat(config.find("map[M]")).isEmpty();
    assertThat(config.get("map[m]")).isEqualTo("3");

    change("set", "hosts[Db]", "1");
    change("set", "hosts:Db", "2");
    assertThat(config.get("hosts[Db]")).isEqualTo("2");
    change("undo");
    assertThat(config.get("hosts[Db]")).isEqualTo("1");
    change("unset", "hosts:Db");
    assertThat(keys()).noneMatch(key -> key.contains("hosts"));
  }

  @Test
  void theLayerLiesBetweenPersistedAndOwnOverrides() {
    MemberApp app = start("a", ",state=state", MemberApp.Pool.class, url);
    start("b");
    app.config.overrides().persist("pool:size", "11");
    change("set", "pool:size", "12", "--member", "b");

    assertThat(lamina("set", "pool:size", "13").ok())
        .containsPattern("(?s)1 member \\(b\\).*Its own override of pool:size hides");
    assertThat(sizes()).containsExactly("13", "12");
    assertThat(lamina("undo", "--member", "b").ok())
        .contains("The fleet's override is in effect here");
    assertThat(sizes()).containsExactly("13", "13");
    change("unset", "pool:size");
    assertThat(sizes()).containsExactly("11", "10");
    assertThat(lamina("unset", "pool:size").ok()).contains("The fleet had no override of it.");
  }

  @Test
  void undoTakesBackASetAnUnsetAndAnUndo() {
    start("a");
    String first = change("set", "pool:size=20", "banner=x");
    change("set", "pool:size", "30", "--reason", "ticket 17");
    assertThat(lamina("undo", first).failed(1)).contains("pool:size has been changed again since");

    change("unset", "pool:size");
    assertThat(keys()).hasSize(2);
    change("undo");
    assertThat(sizes()).containsExactly("30");
    change("undo");
    assertThat(sizes()).containsExactly("10");

    etcd.compact();
    assertThat(lamina("undo").failed(1)).contains("compacted");
    assertThat(lamina("undo", "99999").failed(1)).contains("no change 99999");
    assertThat(lamina("history").ok())
        .contains(
            "\"20\" -> \"30\" by "
                + System.getProperty("user.name")
                + " from the fleet, as claimed",
            "ticket 17",
            "unset pool:size",
            "[#" + first + "]");
  }

  @Test
  void anOverrideKnowsItsPredecessorAfterACompaction() {
    start("a");
    change("set", "pool:size", "20", "--for", "1h");
    change("set", "pool:size", "30");
    etcd.compact();

    assertThat(lamina("undo").ok()).contains("pool:size = 20", ", until ");
  }

  @Test
  void anOverrideEndsOnAMemberThatIsCutOff() throws IOException {
    try (Relay relay = new Relay(etcd.port())) {
      MemberApp app =
          start("a", "", MemberApp.Pool.class, "etcd://127.0.0.1:" + relay.port() + prefix);
      change("set", "pool:size", "20", "--for", "3s");
      relay.silence();

      await().until(() -> app.size().equals("10"));
      assertThat(app.engine.historyEntries())
          .extracting(HistoryEntry::action)
          .containsExactly("setFor", "expire");
      await().until(() -> keys().stream().noneMatch(key -> key.contains("/overrides/")));
      shell.variables.put("LAMINA__FLEET__TIMEOUT", "200ms");
      assertThat(lamina("set", "pool:size", "30").failed(1))
          .contains("has not answered within 200ms");
      relay.resume();
    }
  }

  /** This is also the fixture of the format: what a release has written must go on working. */
  @Test
  void aStoredOverrideIsObeyedUntilItsEndWhateverItsLease() {
    String stored =
        """
        {"key":"%s","value":"20","who":"ops","since":"2026-12-21T08:00:00Z","end":"%s",
         "change":{"action":"setFor","who":"ops","reason":"ticket 17","duration":"10m","time":"2026-12-21T08:00:00Z","keyCount":1,"undoes":0},
         "predecessor":{"key":"%1$s","value":"15","who":"ann","since":"2026-12-20T08:00:00Z","end":null,
           "change":{"action":"set","who":"ann","reason":"","duration":null,"time":"2026-12-20T08:00:00Z","keyCount":1,"undoes":0}}}
        """;
    etcd.put(
        Map.of(prefix + "v1/overrides/banner", stored.formatted("banner", "2020-01-01T00:00:00Z")));
    etcd.put(
        Map.of(
            prefix + "v1/overrides/pool:size",
            stored.formatted("pool:size", "2999-01-01T00:00:00Z")));

    MemberApp app = start("a");

    assertThat(app.size()).isEqualTo("20");
    assertThat(app.config.find("banner")).isEmpty();
    assertThat(lamina("undo").ok()).contains("15  fleet override by ann");
  }

  @Test
  void noSecretIsSent() throws IOException {
    start("a");
    start("b", ",mask=db:user", MemberApp.Pool.class, url);
    List<String> sent = new CopyOnWriteArrayList<>();
    try (Relay relay = new Relay(etcd.port())) {
      relay.onRequest(
          text ->
              Pattern.compile("\"value\":\"([^\"]*)\"")
                  .matcher(text)
                  .results()
                  .forEach(
                      value ->
                          sent.add(new String(Base64.getDecoder().decode(value.group(1)), UTF_8))));
      String fleet = "--fleet=etcd://127.0.0.1:" + relay.port() + prefix;

      for (String pair :
          List.of("db:password=MARK", "db:user=MARK", "db:url=postgres://ann:MARK@db/shop")) {
        assertThat(shell.run("set", pair, "--partial", "--reason=MARK", fleet).failed(1))
            .contains("secret store")
            .doesNotContain("MARK");
      }
      assertThat(shell.run("set", "db:password=MARK", "--member=a", fleet).failed(1))
          .contains("secret store");
      for (String pairs :
          List.of(
              "env:0:name=DB_PASS env:0:value=MARK",
              "args:0=--password args:1=MARK",
              "url=${DB_PASSWORD:MARK}")) {
        assertThat(shell.run(("set " + pairs + " " + fleet).split(" ", -1)).failed(1))
            .contains("secret store");
      }
      shell.run("set", "showPassword=true", fleet).ok();
    }
    assertThat(sent)
        .anyMatch(value -> value.contains("showPassword"))
        .noneMatch(value -> value.contains("MARK"));
    assertThat(lamina("show", "--all", "--json").ok())
        .contains("******")
        .doesNotContain("MARK", "digest");
  }

  @Test
  void eachMembersOptionDecidesWhatMayBeSet() {
    MemberApp app = start("a", ",overrides=Logging", MemberApp.Pool.class, url);
    start("b");

    assertThat(lamina("set", "pool:size", "20").failed(1))
        .contains("outside what the overrides option allows");
    assertThat(lamina("set", "SystemProperties:a", "b", "--partial").failed(1))
        .contains("only if the overrides option names");
    lamina("set", "pool:size", "20", "--partial").failed(1);

    assertThat(sizes()).containsExactly("10", "20");
    assertThat(app.config.problems().toString()).contains("left out");
  }

  @Test
  void whatIsMalformedTooLargeOrOldIsIgnored() {
    MemberApp app = start("a");
    long alive =
        Long.parseLong(
            etcd.call("/v3/lease/grant", "{\"TTL\": 600}")
                .replaceFirst("(?s).*\"ID\":\\s*\"(\\d+).*", "$1"));
    Instant soon = Instant.now().plusSeconds(600);
    String set = ReportJson.write(ChangeRequest.set("pool:size", "20"));
    List<String> junk =
        List.of(
            "{",
            "{\"operation\": \"reload\"}",
            "{\"operation\": \"change\", \"members\": null}",
            request(set, Instant.now().minusSeconds(1), alive),
            request(set, soon, alive + 1),
            request(set + " ".repeat(FleetKeys.LARGEST_REQUEST), soon, alive),
            request(ReportJson.write(ChangeRequest.setAll("{\"pool:size\": 20}")), soon, alive),
            request(ReportJson.write(ChangeRequest.set("db:password", "x")), soon, alive));
    for (int i = 0; i < junk.size(); i++) {
      etcd.put(Map.of(prefix + "v1/requests/" + i, junk.get(i)));
    }
    etcd.put(Map.of(prefix + "v1/overrides/pool:size", "20", prefix + "v1/members/x/y", "?"));

    assertThat(lamina("status").failed(0)).contains("is no override that Lamina has written");
    assertThat(app.engine.historyEntries()).isEmpty();

    etcd.put(Map.of(prefix + "v1/requests/sound", request(set, soon, alive)));
    await().until(() -> app.size().equals("20"));
    change("unset", "pool:size");
    assertThat(app.config.problems()).isEmpty();
  }

  private static String request(String change, Instant until, long lease) {
    return ReportJson.write(
        new FleetRequest(FleetRequest.Operation.CHANGE, change, List.of(), "ops", until, lease));
  }

  @Test
  void aChangeThatComesBetweenTheStepsIsTriedAgain() throws IOException {
    start("a");
    try (Relay relay = new Relay(etcd.port())) {
      AtomicBoolean isFirst = new AtomicBoolean(true);
      relay.onRequest(
          text -> {
            if (text.contains("/v3/kv/txn") && isFirst.getAndSet(false)) {
              change("set", "pool:size", "20");
            }
          });

      shell.run("set", "pool:size", "30", "--fleet=etcd://127.0.0.1:" + relay.port() + prefix).ok();
    }
    assertThat(sizes()).containsExactly("30");
    change("undo");
    assertThat(sizes()).containsExactly("20");
  }

  @Test
  void aChangeThatMustApplyIsUndoneIfAListenerFails() {
    start("a");
    Subscription unused =
        start("b")
            .config
            .onChange(
                "pool",
                change -> {
                  if (change.after().get("pool:size").equals("20")) {
                    throw new IllegalStateException("no room");
                  }
                });

    assertThat(lamina("set", "pool:size", "20", "--must-apply").failed(1))
        .contains("no room", "was undone again", "(a): changed and undone again");
    assertThat(sizes()).containsExactly("10", "10");
    assertThat(lamina("set", "pool:sise", "20", "--must-apply").failed(1))
        .contains("no reader gets");
  }

  /** So are two containers of one pod, each with pid 1. */
  @Test
  void twoLivingMembersWithOneNameHostAndPidBothStay() {
    Map<String, String> brisk =
        Map.of("LAMINA__ETCD__POLL_INTERVAL", "1s", "LAMINA__FLEET__LEASE", "3s");
    for (int count = 1; count <= 2; count++) {
      apps.add(new MemberApp(shell.folder, "a", "fleet=" + url, MemberApp.Pool.class, brisk));
      await().until(() -> registrationsOf("a") == apps.size());
    }

    assertThat(lamina("set", "pool:size", "20").ok()).contains("== 2 members (a#");
    assertThat(sizes()).containsExactly("20", "20");
  }

  @Test
  void withoutMembersAnOverrideCanOnlyBeRemoved() {
    MemberApp app = start("a");
    change("set", "pool:size", "20");
    app.close();

    assertThat(lamina("status").failed(1)).contains("no JVM is registered");
    assertThat(lamina("ps").failed(0)).contains("no JVM is registered");
    assertThat(lamina("set", "pool:size", "30", "--partial").failed(1))
        .contains("no JVM is registered");
    assertThat(lamina("unset", "pool:size").ok()).contains("No member is registered");
    assertThat(keys()).isEmpty();
  }

  @Test
  void flagsThatDoNotGoTogetherAreBadUsage() {
    lamina("status", "--pid=1").failed(2);
    lamina("reload").failed(2);
    lamina("set", "a", "b", "--persist").failed(2);
    shell.run("status", "--member=a").failed(2);
    assertThat(shell.run("status", "--fleet=http://ops:MARK@etcd/").failed(2))
        .contains("no etcd location")
        .doesNotContain("MARK");
  }
}
