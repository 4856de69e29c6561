package dev.lamina.smoke.ops;

import static dev.lamina.smoke.ops.Outputs.failed;
import static dev.lamina.smoke.ops.Outputs.ok;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Plants a distinct marker as a secret by every path, and searches every output for any. */
class NoLeakIT {
  private static final Pattern MARKER = Pattern.compile("(?i)zq[a-z]+");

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
          "password": "zqshadowed",
          "url": "postgres://app:zqurl@db/shop",
          "jdbc": "jdbc:mysql://db/shop?user=app&password=zqquery",
          "ado": "Server=db;Pwd=zqado;",
          "dsn": "built-${db:password}",
          "fallback": "${UNSET_TOKEN:zqdefault}"
        },
        "ConnectionStrings": {"main": "zqconnection"},
        "apiKeys": ["zqplural"],
        "licence": {"serial": "zqmask"},
        "login": {"user": "ann", "word": "zqannotated"},
        "mounted": "zqbelowmounted"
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
    box.write("appsettings.Development.json", "{\"db\": {\"password\": \"zqwinner\"}}");
    box.write("classes/appsettings.json", "{\"jar\": {\"secret\": \"zqresource\"}}");
    box.write("mounted/mounted", "zqmounted");
    box.write("more.yaml", "yaml:\n  token: zqyaml");
    box.write("more.properties", "props.passphrase=zqproperties");
    box.write("more.ini", "[ini]\ncredential=zqini");
    box.write("more.xml", "<c><xml passwd='zqxml'/></c>");
    box.write("more.env", "DOTENV__API_KEY=zqdotenv");
    box.write("home/.lamina/secrets/leak/secrets.json", "{\"plain\": \"zquser\"}");
    box.variables.put("HOME", box.folder.resolve("home").toString());
    box.variables.put("MAIL__PASSWORD", "zqvariable");
    box.variables.put("GITHUB_TOKEN", "zqunlisted");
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
            "-Dcache.password=zqproperty",
            "App",
            "--queue:token=zqargument");
    Jvm ops = Remote.client(box, app, "ops");
    String pid = "--pid=" + app.pid();
    assertThat(app.ask("get queue:token") + app.ask("get cache:password"))
        .isEqualTo("zqargumentzqproperty");

    for (String accepted :
        List.of(
            "call|Config|set|db:password|zqset",
            "call|Config|setFor|login:word|zqsetfor|1h",
            "call|Config|setAll|{\"new\": {\"token\": \"zqsetall\"}}",
            "call|Config|persist|plain|zqpersisted",
            "call|Config|persist|link|amqp://u:zqpersistedurl@h",
            "write|licence|serial|zqwritten")) {
      seen.add(ops.ask(accepted));
      assertThat(seen.get(seen.size() - 1)).doesNotContain("THROWN");
    }
    app.awaitStderr("listener saw");
    for (String refused :
        List.of(
            "call|Config|set|pin|zqwrongtype",
            "call|Config|set|login:word|zqrefused",
            "call|Config|set|Lamina:Etcd:Password|zqfenced",
            "call|Config|setAll|{\"password\": zqbadjson}",
            "call|Config|setFor|db:password|1m|zqwrongbox",
            "call|Config|set|db:password|zqlong" + "-".repeat(70_000))) {
      seen.add(ops.ask(refused));
      assertThat(seen.get(seen.size() - 1)).contains("THROWN");
    }
    seen.add(app.ask("set pin zqfromcode"));

    keep(0, local("show", "--all"));
    keep(0, local("show", "--format=json"));
    keep(0, local("explain", "db:password"));
    keep(0, local("diff", "Development", "Production"));
    keep(0, local("check"));
    keep(0, local("secrets", "list"));
    keep(0, box.lamina("init", "--app=classes", "--output=-"));
    keep(0, box.lamina("set", "db:password", "zqcommand", pid));
    keep(2, box.lamina("set", "db:password", "zqhalf", "zqotherhalf", pid));
    keep(2, box.lamina("set", "db:password", "--zqdashed", pid));
    keep(1, box.lamina("check", "--source=jdbc:nodriver://u:zqsource@h/db?password=zqsourcequery"));

    box.write("appsettings.Development.json", "{\"db\": {\"password\": zqbrokenjson}}");
    box.write("more.yaml", "yaml:\n  token: \"zqbrokenyaml");
    box.write("more.properties", "props.passphrase=zqbrokenproperties\\uzqescape");
    box.write("more.ini", "[ini]\ncredential zqbrokenini");
    box.write("more.xml", "<c><xml passwd=zqbrokenxml/></c>");
    box.write("more.env", "DOTENV__API_KEY='zqbrokendotenv");
    box.write(
        "appsettings.json", SETTINGS.replace("\"mounted\"", "\"pin\": \"zqbadedit\", \"mounted\""));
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
    keep(1, box.lamina("status", pid));
    keep(0, box.lamina("history", pid));
    keep(0, box.lamina("show", "--all", pid));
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
    assertThat(String.join("", seen)).contains("\"encrypted\"");

    assertThat(seen.stream().flatMap(String::lines).filter(line -> MARKER.matcher(line).find()))
        .isEmpty();
  }
}
