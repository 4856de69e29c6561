package dev.lamina.runtime.internal.store.jdbc;

import static dev.lamina.runtime.internal.store.FixedContext.values;
import static dev.lamina.testservers.PostgresServer.PASSWORD;
import static dev.lamina.testservers.PostgresServer.USER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import dev.lamina.runtime.internal.store.FixedContext;
import dev.lamina.spi.Source;
import dev.lamina.testservers.PgBouncer;
import dev.lamina.testservers.PostgresServer;
import dev.lamina.testservers.Relay;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PostgresSourceTest {
  @AutoClose static PostgresServer postgres;

  final FixedContext context = new FixedContext();
  @AutoClose Relay relay;

  @BeforeAll
  static void startPostgres() {
    postgres = PostgresServer.start();
    postgres.set(Map.of("port", "80"));
  }

  @BeforeEach
  void startRelay() throws IOException {
    relay = new Relay(postgres.port());
  }

  Source open(String parameters) {
    String url = "jdbc:postgresql://127.0.0.1:" + relay.port() + "/postgres";
    return new JdbcProvider()
        .open(url + "?user=" + USER + "&password=" + PASSWORD + parameters, context);
  }

  /** The first login of a JVM is slow, and must not be what a short timeout catches. */
  Source openImpatient(String parameters) throws IOException {
    try (Source warmUp = open("")) {
      values(warmUp);
    }
    context.with("Lamina:Jdbc:Timeout", "1s");
    return open(parameters);
  }

  @Test
  void keepsOneConnectionAndReplacesItWithoutAnError() throws IOException {
    try (Source source = open("&ApplicationName=kept")) {
      values(source);
      values(source);
      assertThat(relay.totalConnections()).isEqualTo(1);
      String session = " FROM pg_stat_activity WHERE application_name = 'kept'";
      postgres.sql("SELECT pg_terminate_backend(pid)" + session);
      await().until(() -> relay.openConnections() == 0);
      assertThat(values(source)).containsKey("port");
    }
    await().until(() -> relay.openConnections() == 0);
  }

  @Test
  void keptConnectionIsClosedAtTheEndOfItsLifetimeEvenWithoutAPoll() throws IOException {
    context.with("Lamina:Jdbc:ConnectionLifetime", "500ms");
    try (Source source = open("")) {
      values(source);
      await().until(() -> relay.openConnections() == 0);
      assertThat(values(source)).containsKey("port");
      assertThat(relay.totalConnections()).isEqualTo(2);
    }
  }

  @Test
  void connectionThatIsAlwaysInUseIsReplacedToo() throws IOException {
    context.with("Lamina:Jdbc:ConnectionLifetime", "500ms");
    try (Source source = open("")) {
      await().until(() -> values(source).containsKey("port") && relay.totalConnections() > 1);
    }
  }

  @Test
  void newLoginReplacesTheKeptConnection() throws IOException {
    postgres.sql("CREATE USER next PASSWORD 'a@b'");
    context.with("Lamina:Jdbc:Query", "SELECT 'user', current_user");
    context.with("Lamina:Jdbc:User", USER).with("Lamina:Jdbc:Password", PASSWORD);
    try (Source source = new JdbcProvider().open(postgres.location(), context)) {
      assertThat(values(source)).containsEntry("user", USER);
      context.with("Lamina:Jdbc:User", "next").with("Lamina:Jdbc:Password", "a@b");
      assertThat(values(source)).containsEntry("user", "next");
    }
  }

  @Test
  void passwordInTheUrlMayHoldAnAtSign() throws IOException {
    postgres.sql("CREATE USER \"me@corp\" PASSWORD 'head@tail' IN ROLE " + USER);
    String url = postgres.location() + "?user=me@corp&password=head@tail";
    try (Source source = new JdbcProvider().open(url, context)) {
      assertThat(source.name()).isEqualTo(postgres.location() + " (lamina_settings)");
      assertThat(values(source)).containsKey("port");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "&prepareThreshold=1", "&prepareThreshold=-1"})
  void sourcesThatShareAServerConnectionOfPgBouncerKeepApart(String parameters) throws IOException {
    try (PgBouncer pooler = new PgBouncer(postgres)) {
      String url = pooler.location() + "?user=" + USER + parameters;
      String query = "SELECT '%s', :environment";
      try (Source shop = openQuery(url, query.formatted("shop"));
          Source bank = openQuery(url, query.formatted("bank"));
          Source names = openQuery(url, "SELECT name, statement FROM pg_prepared_statements")) {
        for (int poll = 0; poll < 10; poll++) {
          assertThat(values(shop)).containsOnlyKeys("shop");
          assertThat(values(bank)).containsOnlyKeys("bank");
          assertThat(values(names)).isEmpty();
        }
      }
    }
  }

  Source openQuery(String url, String query) {
    return new JdbcProvider().open(url, new FixedContext().with("Lamina:Jdbc:Query", query));
  }

  @Test
  void canHoldNoConnectionBetweenPolls() throws IOException {
    context.with("Lamina:Jdbc:KeepConnection", "false");
    try (Source source = open("")) {
      assertThat(source.name()).doesNotContain(PASSWORD);
      assertThat(values(source)).isEqualTo(Map.of("port", "80"));
      await().until(() -> relay.openConnections() == 0);
    }
  }

  @Test
  void wrongPasswordNamesTheSetting() throws IOException {
    try (Source source = open("-not")) {
      assertThatIOException()
          .isThrownBy(() -> values(source))
          .withMessageContainingAll("authentication failed", "Lamina:Jdbc:Password")
          .withMessageNotContaining(PASSWORD);
    }
  }

  @Test
  void loginThatHangsIsTimedOut() throws IOException {
    try (Source source = openImpatient("")) {
      relay.silence();
      assertThatIOException().isThrownBy(() -> values(source)).withMessageContaining("timed out");
      await().until(() -> relay.openConnections() == 0);
      relay.resume();
      await().ignoreExceptions().until(() -> values(source).containsKey("port"));
    }
  }

  @Test
  void driverWithoutLimitsOfItsOwnIsTimedOutToo() throws IOException {
    try (Source source = openImpatient("&socketTimeout=0&sslmode=disable")) {
      relay.silence();
      assertThatIOException()
          .isThrownBy(() -> values(source))
          .withMessageStartingWith("the database timed out after 1s");
      relay.resume();
      await().ignoreExceptions().until(() -> values(source).containsKey("port"));
    }
  }

  @Test
  void connectionThatDiesInTheQueryIsTimedOut() throws IOException {
    try (Source source = openImpatient("")) {
      relay.onRequest(
          text -> {
            if (text.contains("lamina_settings")) {
              relay.silence();
            }
          });
      assertThatIOException().isThrownBy(() -> values(source)).withMessageContaining("timed out");
      await().until(() -> relay.openConnections() == 0);
      relay.onRequest(text -> {});
      relay.resume();
      await().ignoreExceptions().until(() -> values(source).containsKey("port"));
    }
  }

  @Test
  void slowQueryIsEndedOnTheServer() throws IOException {
    context.with(
        "Lamina:Jdbc:Query",
        "SELECT 'a', pg_sleep(CASE WHEN current_setting('application_name') = 'slow' THEN 600 ELSE 0 END)::text");
    try (Source source = openImpatient("&ApplicationName=slow")) {
      assertThatIOException().isThrownBy(() -> values(source));
      String sessions = "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'slow'";
      await().until(() -> postgres.sql(sessions).equals("0"));
    }
  }
}
