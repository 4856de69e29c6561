package dev.lamina.smoke.ops;

import static dev.lamina.smoke.ops.Outputs.failed;
import static dev.lamina.smoke.ops.Outputs.ok;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import dev.lamina.testservers.EtcdCluster;
import dev.lamina.testservers.PostgresServer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Plants a distinct marker as a secret by every path, and searches every output for any. */
class NoLeakIT {
  /** Long enough that no cipher text holds it by chance. */
  private static final Pattern MARKER = Pattern.compile("(?i)zqzqzq[a-z]+");

  private static final String APP =
      """
      import dev.lamina.*;

      public class App {
        record Login(String user, @Secret String word) {
          Login {
            if (word.endsWith("refused")) throw new IllegalArgumentException("bad word " + word);
          }
        }

        @Setting("login") static Login login;
        @Setting("pin") @Secret static int pin = 1;

        public static void main(String[] arguments) throws Exception {
          Lamina.config().live("login", Login.class).onChange((old, now) -> {
            throw new IllegalStateException("listener saw " + now);
          });
          Connector.open();
          Repl.serve(words -> "unknown");
          System.exit(0);
        }
      }
      """;

  private static final String SETTINGS =
      """
      {
        "Lamina": {"SecretsId": "leak"},
        "db": {
          "password": "zqzqzqshadowed",
          "url": "postgres://app:zqzqzqurl@db/shop",
          "jdbc": "jdbc:mysql://db/shop?user=app&password=zqzqzqquery",
          "ado": "Server=db;Pwd=zqzqzqado;",
          "dsn": "built-${db:password}",
          "fallback": "${UNSET_TOKEN:zqzqzqdefault}"
        },
        "ConnectionStrings": {"main": "zqzqzqconnection"},
        "apiKeys": ["zqzqzqplural"],
        "licence": {"serial": "zqzqzqmask"},
        "login": {"user": "ann", "word": "zqzqzqannotated"},
        "mounted": "zqzqzqbelowmounted"
      }
      """;

  private static final List<String> FLAGS =
      List.of(
          "environment=Development",
          "mask=*serial",
          "source=secrets:mounted",
          "source=more.yaml",
          "source=more.properties",
          "source=more.ini",
          "source=more.xml",
          "source=more.env",
          "state=state",
          "keyFile=lamina.key",
          "verbose=true");

  @RegisterExtension final Sandbox box = new Sandbox();
  private final List<String> seen = new ArrayList<>();

  private void plant() {
    box.compile(APP, Repl.SOURCE, Remote.CONNECTOR);
    Remote.addUsers(box);
    box.write("lamina.key", "0123456789abcdef".repeat(4));
    box.write("appsettings.json", SETTINGS);
    box.write("appsettings.Development.json", "{\"db\": {\"password\": \"zqzqzqwinner\"}}");
    box.write("classes/appsettings.json", "{\"jar\": {\"secret\": \"zqzqzqresource\"}}");
    box.write("mounted/mounted", "zqzqzqmounted");
    box.write("more.yaml", "yaml:\n  token: zqzqzqyaml");
    box.write("more.properties", "props.passphrase=zqzqzqproperties");
    box.write("more.ini", "[ini]\ncredential=zqzqzqini");
    box.write("more.xml", "<c><xml passwd='zqzqzqxml'/></c>");
    box.write("more.env", "DOTENV__API_KEY=zqzqzqdotenv");
    box.write("home/.lamina/secrets/leak/secrets.json", "{\"plain\": \"zqzqzquser\"}");
    box.variables.put("HOME", box.folder.resolve("home").toString());
    box.variables.put("MAIL__PASSWORD", "zqzqzqvariable");
    box.variables.put("GITHUB_TOKEN", "zqzqzqunlisted");
  }

  private Jvm local(String... command) {
    Stream<String> flags = FLAGS.stream().map(flag -> "--" + flag.replace("keyFile", "key-file"));
    return box.lamina(
        Stream.of(Stream.of(command), flags, Stream.of("--app=classes"))
            .flatMap(words -> words)
            .toArray(String[]::new));
  }

  private void keep(int status, Jvm command) {
    seen.add(failed(status, command));
    seen.add(command.stdout());
  }

  private static Set<String> markersIn(String text) {
    return MARKER.matcher(text).results().map(found -> found.group()).collect(Collectors.toSet());
  }

  @Test
  void noMarkerAppearsInAnyOutput() throws IOException {
    plant();
    assertThat(markersIn(ok(local("show", "--all", "--reveal"))))
        .as("the search finds what is revealed")
        .hasSize(19);

    Jvm app =
        box.start(
            String.join(",", FLAGS),
            "-Dcache.password=zqzqzqproperty",
            "App",
            "--queue:token=zqzqzqargument");
    Jvm ops = Remote.client(box, app, "ops");
    String pid = "--pid=" + app.pid();
    assertThat(app.ask("get queue:token") + app.ask("get cache:password"))
        .isEqualTo("zqzqzqargumentzqzqzqproperty");

    for (String accepted :
        List.of(
            "call|Config|set|db:password|zqzqzqset",
            "call|Config|setFor|login:word|zqzqzqsetfor|1h",
            "call|Config|setAll|{\"new\": {\"token\": \"zqzqzqsetall\"}}",
            "call|Config|persist|plain|zqzqzqpersisted",
            "call|Config|persist|link|amqp://u:zqzqzqpersistedurl@h",
            "write|licence|serial|zqzqzqwritten")) {
      seen.add(ops.ask(accepted));
      assertThat(seen.get(seen.size() - 1)).doesNotContain("THROWN");
    }
    app.awaitStderr("listener saw");
    for (String refused :
        List.of(
            "call|Config|set|pin|zqzqzqwrongtype",
            "call|Config|set|login:word|zqzqzqrefused",
            "call|Config|set|Lamina:Etcd:Password|zqzqzqfenced",
            "call|Config|setAll|{\"password\": zqzqzqbadjson}",
            "call|Config|setFor|db:password|1m|zqzqzqwrongbox",
            "call|Config|set|db:password|zqzqzqlong" + "-".repeat(70_000))) {
      seen.add(ops.ask(refused));
      assertThat(seen.get(seen.size() - 1)).contains("THROWN");
    }
    seen.add(app.ask("set pin zqzqzqfromcode"));

    for (String words :
        List.of(
            "show --all",
            "explain db:password",
            "diff Development Production",
            "check",
            "secrets list")) {
      keep(0, local((words + " --json").split(" ", -1)));
    }
    keep(0, box.lamina("init", "--app=classes", "--output=-", "--json"));
    keep(0, box.lamina("schema", "--app=classes", "--json"));
    Jvm second = box.start(String.join(",", FLAGS), "-Dcache.password=zqzqzqsecondjvm", "App");
    second.ask("started");
    String both = pid + " --pid=" + second.pid();
    for (String words :
        List.of(
            "set db:password=zqzqzqpair mounted=zqzqzqotherpair --reason=was-zqzqzqwinner " + pid,
            "set plain zqzqzqdry --dry-run " + both,
            "undo --dry-run " + pid,
            "undo " + pid,
            "unset link " + pid,
            "undo " + pid,
            "diff " + both,
            "show --all " + both,
            "explain db:dsn " + pid,
            "history " + pid,
            "history --state=state",
            "ps")) {
      keep(0, box.lamina((words + " --json").split(" ", -1)));
    }
    keep(0, box.lamina(("diff " + both).split(" ", -1)));
    assertThat(seen.get(seen.size() - 1)).contains("cache.password", "(secret 2)");
    seen.add(second.finish().stderr());
    keep(
        1,
        box.lamina(
            "set", "pin", "zqzqzqjsonrefused", "--reason=to zqzqzqjsonrefused", "--json", pid));
    keep(1, box.lamina("status", "--url=u:zqzqzqaddress@127.0.0.1:1", "--json"));
    keep(2, box.lamina("set", "db:password=zqzqzqhalf", "zqzqzqotherhalf", "--json", pid));
    keep(0, local("show", "--all"));
    keep(0, box.lamina("docs", "--app=classes"));
    keep(0, box.lamina("docs", "--app=classes", "--json"));
    keep(0, local("show", "--format=json"));
    keep(0, local("explain", "db:password"));
    keep(0, local("diff", "Development", "Production"));
    keep(0, local("check"));
    keep(0, local("secrets", "list"));
    keep(0, box.lamina("init", "--app=classes", "--output=-"));
    keep(0, box.lamina("set", "db:password", "zqzqzqcommand", pid));
    keep(2, box.lamina("set", "db:password", "zqzqzqhalf", "zqzqzqotherhalf", pid));
    keep(2, box.lamina("set", "db:password", "--zqzqzqdashed", pid));
    keep(
        1,
        box.lamina(
            "check", "--source=jdbc:nodriver://u:zqzqzqsource@h/db?password=zqzqzqsourcequery"));

    box.write("appsettings.Development.json", "{\"db\": {\"password\": zqzqzqbrokenjson}}");
    box.write("more.yaml", "yaml:\n  token: \"zqzqzqbrokenyaml");
    box.write("more.properties", "props.passphrase=zqzqzqbrokenproperties\\uzqzqzqescape");
    box.write("more.ini", "[ini]\ncredential zqzqzqbrokenini");
    box.write("more.xml", "<c><xml passwd=zqzqzqbrokenxml/></c>");
    box.write("more.env", "DOTENV__API_KEY='zqzqzqbrokendotenv");
    box.write(
        "appsettings.json",
        SETTINGS.replace("\"mounted\"", "\"pin\": \"zqzqzqbadedit\", \"mounted\""));
    seen.add(ops.ask("call|Config|reload"));
    assertThat(seen.get(seen.size() - 1))
        .contains(
            "Development.json:1",
            "more.yaml:",
            "more.properties:1",
            "more.ini:2",
            "more.xml:1",
            "more.env:1",
            "pin:");
    keep(1, local("check"));
    keep(1, local("check", "--json"));
    keep(1, box.lamina("status", "--json", pid));
    keep(1, box.lamina("reload", "--json", pid));
    keep(1, box.lamina("status", pid));
    keep(0, box.lamina("history", pid));
    keep(0, box.lamina("show", "--all", pid));
    keep(0, box.lamina("show", "--defaults", "--json", pid));
    for (String key :
        List.of(
            "db:password",
            "db:dsn",
            "db:url",
            "db:fallback",
            "mounted",
            "plain",
            "link",
            "login:word",
            "GITHUB_TOKEN")) {
      seen.addAll(
          List.of(
              ops.ask("call|Config|explain|" + key),
              ops.ask("call|Config|get|" + key),
              app.ask("explain " + key)));
    }
    seen.add(ops.ask("dump"));
    assertThat(seen.get(seen.size() - 1))
        .contains("postgres://app:******@db/shop")
        .doesNotContain("THROWN");
    Jvm.await().until(() -> ops.ask("heard").contains("more.ini"));
    seen.add(ops.ask("heard"));
    ops.kill();
    seen.add(app.finish().stderr());
    keep(78, box.start(String.join(",", FLAGS), "App"));
    try (Stream<Path> files = Files.walk(box.folder.resolve("state"))) {
      files
          .filter(Files::isRegularFile)
          .forEach(file -> seen.add(Sandbox.io(() -> Files.readString(file))));
    }
    assertThat(String.join("", seen))
        .contains("\"encrypted\"", "\"action\":\"undo\"", "\"action\":\"refused\"");

    assertThat(seen.stream().flatMap(String::lines).filter(line -> MARKER.matcher(line).find()))
        .isEmpty();
  }

  @Test
  void noMarkerEverGoesIntoAFleetsEtcd() {
    plant();
    try (EtcdCluster etcd = EtcdCluster.start(1)) {
      String fleet = "--fleet=" + etcd.location();
      String options = String.join(",", FLAGS) + ",fleet=" + etcd.location();
      Jvm app =
          box.start(
              options, "-Dcache.password=zqzqzqproperty", "App", "--queue:token=zqzqzqargument");
      Jvm.await().until(() -> ok(box.lamina("ps", fleet)).contains("App"));
      keep(0, box.lamina("set", "login:word", "zqzqzqown", "--pid=" + app.pid()));
      keep(1, box.lamina("set", "pin", "zqzqzqownrefused", "--pid=" + app.pid()));
      box.write("more.yaml", "yaml:\n  token: \"zqzqzqbrokenyaml");
      awaitProblem(app, "more.yaml");

      for (String key :
          List.of("db:password", "pin", "login:word", "mounted", "plain", "licence:serial")) {
        keep(1, box.lamina("set", key, "zqzqzqsent", "--partial", fleet));
      }
      for (String words :
          List.of(
              "set login:user bob",
              "unset db:password",
              "undo",
              "show --all --json",
              "explain db:dsn",
              "history")) {
        keep(0, box.lamina((words + " " + fleet).split(" ", -1)));
      }
      keep(1, box.lamina("status", fleet));

      String now = etcd.ctl("get", "none", "--write-out=json");
      int last = Integer.parseInt(now.replaceFirst("(?s).*\"revision\":(\\d+).*", "$1"));
      String everHeld =
          IntStream.rangeClosed(1, last)
              .mapToObj(revision -> etcd.ctl("get", "/", "--prefix", "--rev=" + revision))
              .collect(Collectors.joining());
      assertThat(everHeld).contains("postgres://app:******@db/shop", "more.yaml:", "bob");
      assertThat(markersIn(everHeld + seen)).isEmpty();
    }
  }

  /** The same secrets for each store, under keys that start with its name. */
  private static Map<String, String> secretsOf(String store, String version) {
    String marker = "zqzqzq" + store + version;
    return Map.of(
        store + ":password",
        marker + "named",
        store + ":url",
        "amqp://app:" + marker + "url@broker",
        store + ":serial",
        marker + "mask",
        "login:word",
        marker + "annotated");
  }

  /** Plants the logins as well: that of etcd in variables, and that of PostgreSQL in its URL. */
  private List<String> plantInStores(EtcdCluster etcd, PostgresServer postgres) {
    box.use(List.of(Sandbox.jarOf(org.postgresql.Driver.class)));
    box.compile(APP, Repl.SOURCE, Remote.CONNECTOR);
    Remote.addUsers(box);
    box.write("lamina.key", "0123456789abcdef".repeat(4));
    box.write("appsettings.json", "{\"login\": {\"user\": \"ann\"}}");
    etcd.set(secretsOf("etcd", "first"));
    etcd.ctl("user", "add", "root:zqzqzqetcdlogin");
    etcd.ctl("user", "grant-role", "root", "root");
    etcd.ctl("auth", "enable");
    box.variables.put("LAMINA__ETCD__USER", "root");
    box.variables.put("LAMINA__ETCD__PASSWORD", "zqzqzqetcdlogin");
    postgres.set(secretsOf("sql", "first"));
    postgres.sql("ALTER USER shop PASSWORD 'zqzqzqhead@zqzqzqtail'");
    box.variables.put("LAMINA__JDBC__POLL_INTERVAL", "100ms");
    box.variables.put("LAMINA__START_TIMEOUT", "2m");
    return List.of(
        "mask=*serial",
        "source=" + etcd.location(),
        "source=" + postgres.location() + "?user=shop&password=zqzqzqhead@zqzqzqtail",
        "verbose=true");
  }

  private void keepAllViews(Jvm app, Jvm ops) {
    seen.add(ops.ask("dump"));
    assertThat(seen.get(seen.size() - 1))
        .contains("amqp://app:******@broker", "etcd:/shop/etcd/password", "row sql:password")
        .doesNotContain("THROWN");
    for (String key : List.of("etcd:password", "etcd:url", "sql:serial", "login:word", "pin")) {
      seen.add(app.ask("explain " + key));
    }
    seen.add(app.ask("problems"));
  }

  private static void awaitProblem(Jvm app, String text) {
    Jvm.await().untilAsserted(() -> assertThat(app.ask("problems")).contains(text));
  }

  @Test
  void noMarkerOfAStoreAppearsInAnyOutput() throws IOException {
    try (EtcdCluster etcd = EtcdCluster.start(1);
        PostgresServer postgres = PostgresServer.start()) {
      String options = String.join(",", plantInStores(etcd, postgres));
      String root = "--user=root:zqzqzqetcdlogin";
      Jvm app = box.start(options + ",state=state,keyFile=lamina.key", "App");
      Jvm keyless = box.start(options + ",state=keyless", "App");
      Jvm ops = Remote.client(box, app, "ops");
      assertThat(markersIn(app.ask("get etcd:url") + " " + keyless.ask("get sql:password")))
          .as("the search finds what the app gets")
          .containsOnly("zqzqzqetcdfirsturl", "zqzqzqsqlfirstnamed");
      seen.add(keyless.finish().stderr());
      keepAllViews(app, ops);

      etcd.ctl(root, "put", "/shop/etcd/password", "zqzqzqetcdrotated");
      postgres.set(secretsOf("sql", "second"));
      app.awaitAnswer("get etcd:password", "zqzqzqetcdrotated");
      app.awaitStderr("listener saw");

      etcd.ctl(root, "put", "/shop/pin", "zqzqzqetcdwrongtype");
      postgres.set(Map.of("login:word", "zqzqzqsqlrefused"));
      awaitProblem(app, "etcd:/shop/pin");
      awaitProblem(app, "bad word");
      keepAllViews(app, ops);

      etcd.ctl(root, "put", "/shop/etcd/pass-word", "zqzqzqetcdtwice");
      awaitProblem(app, "twice");
      postgres.sql("ALTER USER shop PASSWORD 'zqzqzqother'");
      postgres.sql("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = 'shop'");
      awaitProblem(app, "password authentication failed");
      keepAllViews(app, ops);
      String pid = "--pid=" + app.pid();
      keep(1, box.lamina("status", pid));
      keep(0, box.lamina("history", pid));
      keep(0, box.lamina("show", "--all", pid));
      keep(0, box.lamina("show", "--defaults", "--json", pid));
      seen.add(ops.ask("heard"));
      ops.kill();
      seen.add(app.finish().stderr());

      box.variables.put("LAMINA__ETCD__PASSWORD", "zqzqzqetcdwronglogin");
      box.variables.put("LAMINA__START_TIMEOUT", "1s");
      Jvm cached = box.start(options + ",state=state,keyFile=lamina.key", "App");
      assertThat(cached.ask("get etcd:password")).isEqualTo("zqzqzqetcdrotated");
      awaitProblem(cached, "etcdserver: authentication failed");
      seen.addAll(List.of(cached.ask("explain sql:url"), cached.ask("problems")));
      seen.add(cached.finish().stderr());
      keep(78, box.start(options, "App"));
    }
    for (String folder : List.of("state", "keyless")) {
      File[] files = box.folder.resolve(folder).toFile().listFiles();
      for (File file : files == null ? new File[0] : files) {
        seen.add(file.getName() + "\n" + Files.readString(file.toPath()));
      }
    }
    assertThat(String.join("", seen)).contains("\"encrypted\"", "so it is not cached");
    assertThat(seen.stream().flatMap(String::lines).filter(line -> MARKER.matcher(line).find()))
        .isEmpty();
  }
}
