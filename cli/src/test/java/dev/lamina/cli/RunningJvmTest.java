package dev.lamina.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.lamina.jmx.CommandLineServer;
import dev.lamina.jmx.local.CommandSocket;
import dev.lamina.jmx.local.Invitation;
import dev.lamina.jmx.local.MessageChannel;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import java.io.IOException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands against a real engine in this JVM, behind a connector on loopback or the socket. */
class RunningJvmTest {

  private Shell shell;
  private Engine engine;
  private ConnectedApp app;

  @BeforeEach
  void startApp(@TempDir Path folder) throws Exception {
    shell = new Shell(folder);
    shell.write(
        "appsettings.json",
        """
        {"db": {"price": 12.50, "password": "planted", "hosts": ["a"], "spare": []},
        "com.shop": {"text": "$${kept}"}}
        """);
    app = new ConnectedApp(folder);
    engine = app.engine;
    shell.variables.put("JMX_PASSWORD", "pw");
  }

  @AfterEach
  void stopApp() throws IOException {
    app.close();
  }

  private Shell.Result as(String user, String... words) {
    return shell.run(
        Stream.concat(Stream.of(words), Stream.of("--url=" + app.address(), "--user=" + user))
            .toArray(String[]::new));
  }

  @Test
  void anOverrideIsAppliedListedAndRemoved() {
    assertThat(as("ops", "set", "db:price", "3").ok()).startsWith("db:price = 3\n");
    assertThat(engine.snapshot().node(Key.of("db:price")).value()).isEqualTo("3");
    assertThat(as("ops", "status").ok())
        .contains("Version: 2\nHealthy: true\n", "  db:price = 3  [by ops from 127.0.0.1");
    assertThat(as("ops", "unset", "db:price").ok()).startsWith("db:price = 12.50\n");
    assertThat(as("ops", "history").ok().lines())
        .hasSize(2)
        .allMatch(line -> line.contains("db:price"));
  }

  @Test
  void aRefusalIsPrintedInTheWordsOfTheJvm() {
    assertThat(as("ops", "set", "db:price", "3", "--for", "soon").failed(1))
        .startsWith("lamina: the duration ");
    assertThat(engine.snapshot().node(Key.of("db:price")).value()).isEqualTo("12.50");
  }

  @Test
  void reloadFailsWhileAFileIsBroken() throws IOException {
    shell.write("appsettings.json", "{");
    Shell.Result result = as("ops", "reload");
    assertThat(result.failed(1)).startsWith("appsettings.json:1: ");
    assertThat(result.out()).isEqualTo("no change; the version is 1\n");
  }

  @Test
  void levelListsByPrefixAndSetsAnOverride() {
    assertThat(as("ops", "level", "COM").ok()).isEqualTo("com.shop = INFO  [Logback]\n");
    as("ops", "level", "root", "DEBUG").ok();
    assertThat(engine.snapshot().node(Key.of("Logging:LogLevel:Default")).value())
        .isEqualTo("DEBUG");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--format=json", "--format=flat"})
  void aReadOnlyRoleGetsTheSameExport(String format) {
    assertThat(as("viewer", "show", format).ok())
        .contains("\"12.50\"", "\"******\"", "${kept}", "com.shop")
        .isEqualTo(as("ops", "show", format).ok());
  }

  @ParameterizedTest
  @ValueSource(strings = {"ops", "viewer"})
  void anExportHasTheNamesAsTheyAreWritten(String user) throws IOException {
    shell.write(
        "appsettings.json", "{\"a.b\": 1, \"m\": {\"http://h\": 2, \"[x:y]\": 3, \" c \": 4}}");
    as("ops", "reload").ok();
    assertThat(as(user, "show", "--format=json").ok())
        .contains("\"a.b\": \"1\"", "\"http://h\": \"2\"", "\"[x:y]\": \"3\"", "\" c \": \"4\"");
    assertThat(as(user, "history").ok()).contains("reload a.b: (not set)");
  }

  @Test
  void aReadOnlyRoleCanExplainButNotSet() {
    assertThat(as("viewer", "explain", "db.price").ok())
        .isEqualTo("db:price = 12.50  [appsettings.json:1]\n");
    assertThat(as("viewer", "set", "a", "1").failed(1))
        .isEqualTo("lamina: this JMX user may not do that; it takes the readwrite role\n");
  }

  @Test
  void aWrongPasswordIsNamedAsTheCause() {
    shell.variables.put("JMX_PASSWORD", "planted");
    assertThat(as("ops", "status").failed(1))
        .endsWith(" refuses the user or the password\n")
        .doesNotContain("planted");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void pidGetsTheSameAnswerAsAConnector() {
    long pid = ProcessHandle.current().pid();
    Path socket = CommandSocket.socketOf(pid).toPath();
    CommandLineServer server = new CommandLineServer(engine, ConnectedApp.LOGGERS, null);
    CompletableFuture<Shell.Result> command =
        CompletableFuture.supplyAsync(() -> shell.run("show", "db", "--pid=" + pid));
    await()
        .until(
            () -> {
              server.answer(socket);
              return command.isDone();
            });
    assertThat(command.join().ok()).contains("db:price").isEqualTo(as("ops", "show", "db").ok());
    assertThat(socket).doesNotExist();
  }

  @Test
  void theAgentFollowsAnInvitationAndNamesItsOwner(@TempDir Path invitations) throws Exception {
    try (ServerSocketChannel port = ServerSocketChannel.open().bind(Invitation.loopback(0))) {
      Invitation invitation = Invitation.to(port.socket().getLocalPort());
      Path file = Files.write(invitations.resolve("invitation"), invitation.content());
      new CommandLineServer(engine, ConnectedApp.LOGGERS, null).answerInvitation(file);
      port.socket().setSoTimeout(60_000);
      try (SocketChannel channel = port.socket().accept().getChannel()) {
        assertThat(invitation.admits(channel)).isTrue();
        MessageChannel messages = new MessageChannel(channel, 1 << 20);
        messages.send(List.of(MessageChannel.CALL, "Config", "set", "size", "2"));
        assertThat(messages.receive()).startsWith(MessageChannel.DONE);
      }
      assertThat(as("ops", "explain", "size").ok())
          .contains("size = 2", "override by " + Files.getOwner(file).getName());
    }
  }

  @Test
  void wordsArePairsIfTheFirstHasAnEqualsSignOutsideBrackets() {
    as("ops", "set", "a=1", "b[x=y]=c=d").ok();
    as("ops", "set", "e[f=g]", "h=i").ok();
    assertThat(Stream.of("a", "b[x=y]", "e[f=g]").map(engine.snapshot()::text))
        .containsExactly("1", "c=d", "h=i");
    assertThat(as("ops", "history").ok().lines().map(line -> line.replaceFirst(".*#", "")))
        .containsExactly("1]", "1]", "2]");
    assertThat(as("ops", "set", "a=2", "planted").failed(2))
        .contains("so each must be")
        .doesNotContain("planted");
    assertThat(as("ops", "set", "a=2", "A=3").failed(2)).contains("given twice");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ops", "viewer"})
  void jsonHasTheReportsForEitherRole(String user) {
    as("ops", "set", "db:price", "it is not set", "--reason", "--json").ok();

    JsonNode key = as(user, "explain", "db.price", "--json").json(0).at("/jvms/0/keys/0");
    assertThat(key.get("value").asText()).isEqualTo("it is not set");
    assertThat(key.at("/layers/1/source").asText() + ":" + key.at("/layers/1/line"))
        .isEqualTo("appsettings.json:1");
    assertThat(key.at("/readers/0/verdict").asText()).isEqualTo("unread");
    assertThat(as(user, "show", "db", "--json").json(0).at("/jvms/0/keys").findValuesAsText("key"))
        .containsExactly("db:price", "db:password", "db:hosts:0", "db:spare");
    assertThat(as(user, "status", "--json").json(0).at("/jvms/0/overrides/0/who").asText())
        .isEqualTo("ops");
    JsonNode change = as(user, "history", "--json").json(0).at("/jvms/0/history/0");
    assertThat(
            Stream.of("number", "action", "old", "new", "reason")
                .map(name -> change.get(name).asText()))
        .containsExactly("1", "set", "12.50", "it is not set", "--json");
    for (String command : List.of("explain", "show")) {
      assertThat(as(user, command, "nothing", "--json").json(1).at("/jvms/0/error/kind").asText())
          .isEqualTo("not-set");
    }
  }

  @Test
  void aListOfSeveralPagesIsWhole() throws IOException {
    shell.write(
        "appsettings.json",
        IntStream.range(0, 45_000)
            .mapToObj(i -> "\"k" + i + "\": " + i)
            .collect(Collectors.joining(",", "{", "}")));
    as("ops", "reload").ok();
    assertThat(as("ops", "show", "--format=flat").ok().lines().distinct().count())
        .isEqualTo(45_002);
  }
}
