package dev.lamina.runtime.internal.store.jdbc;

import static dev.lamina.runtime.internal.store.FixedContext.entries;
import static dev.lamina.runtime.internal.store.FixedContext.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.runtime.internal.store.FixedContext;
import dev.lamina.spi.Source;
import dev.lamina.testservers.PostgresServer;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On H2, which needs nothing installed. */
class JdbcSourceTest {
  final String url = "jdbc:h2:mem:" + UUID.randomUUID();
  final FixedContext context =
      new FixedContext().with("Lamina:Jdbc:User", "app").with("Lamina:Jdbc:Password", "marker");
  @AutoClose Connection admin;

  @BeforeEach
  void createTable() throws SQLException {
    admin = DriverManager.getConnection(url, "app", "marker");
    sql(PostgresServer.TABLE);
  }

  void sql(String text) throws SQLException {
    try (Statement statement = admin.createStatement()) {
      statement.execute(text);
    }
  }

  Source open() {
    return new JdbcProvider().open(url, context);
  }

  Map<String, String> read() throws IOException {
    try (Source source = open()) {
      return values(source);
    }
  }

  @Test
  void readsTheTableAndNullRemovesAKey() throws Exception {
    sql("INSERT INTO lamina_settings VALUES ('db.size', '5'), ('db:name', ''), ('gone', NULL)");
    assertThat(read())
        .hasSize(3)
        .containsEntry("db:size", "5")
        .containsEntry("db:name", "")
        .containsEntry("gone", null);
    try (Source source = open()) {
      assertThat(entries(source).get(0).source()).isEqualTo(url + " (lamina_settings) row db.size");
    }
  }

  @Test
  void readsAnotherTable() throws Exception {
    sql("CREATE TABLE other AS SELECT 'a' setting_key, 'b' setting_value");
    context.with("Lamina:Jdbc:Table", "public.other");
    assertThat(read()).isEqualTo(Map.of("a", "b"));
  }

  @Test
  void queryCanAskForTheEnvironment() throws Exception {
    sql("CREATE TABLE t (env VARCHAR, k VARCHAR, v INT)");
    sql("INSERT INTO t VALUES ('Staging', 'a', 1), ('Production', 'a', 2)");
    context.with(
        "Lamina:Jdbc:Query", "SELECT k || ':environment', v FROM t WHERE env = :environment");
    assertThat(read()).isEqualTo(Map.of("a:environment", "1"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          SELECT 'a'                                       | two columns
          SELECT 'a', 'b', 'c'                             | two columns
          SELECT NULL, 'hidden'                            | a row has no key
          SELECT 'a', 'hidden' UNION ALL SELECT 'A', 'b'   | is set twice
          SELECT 'a', CAST('hidden' AS INT)                | can't be converted
          SELECT a, b FROM absent                          | Lamina:Jdbc:Table
          SELECT 'a', REPEAT('x', 17000000)                | 16 MiB
          """)
  void badQueryIsExplained(String query, String cause) {
    context.with("Lamina:Jdbc:Query", query);
    assertThatThrownBy(this::read).hasMessageContaining(cause).hasMessageNotContaining("hidden");
  }

  @Test
  void wrongPasswordNamesTheSetting() {
    context.with("Lamina:Jdbc:Password", "other-marker");
    assertThatIOException()
        .isThrownBy(this::read)
        .withMessageContaining("Lamina:Jdbc:Password")
        .withMessageNotContaining("marker")
        .withNoCause();
  }

  @Test
  void tableMustBeAName() {
    context.with("Lamina:Jdbc:Table", "t WHERE 1 = 1");
    assertThatIllegalArgumentException().isThrownBy(this::open).withMessageContaining("Query");
  }

  @Test
  void driverCanBeNamed() throws IOException {
    context.with("Lamina:Jdbc:Driver", "org.h2.Driver");
    assertThat(read()).isEmpty();
    context.with("Lamina:Jdbc:Driver", "org.h2.Diver");
    assertThatIllegalArgumentException().isThrownBy(this::open).withMessageContaining("Diver");
  }

  @Test
  void missingDriverSaysWhereToPutIt() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new JdbcProvider().open("jdbc:absent:db?password=marker", context))
        .withMessageContainingAll("jdbc:absent:db", "extensions")
        .withMessageNotContaining("marker");
  }

  @Test
  void uncommittedRowsAreNotReadWhateverTheUrlSays() throws Exception {
    admin.setAutoCommit(false);
    sql("INSERT INTO lamina_settings VALUES ('half', 'done')");
    String dirty =
        ";INIT=SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL READ UNCOMMITTED";
    try (Source source = new JdbcProvider().open(url + dirty, context)) {
      assertThat(values(source)).isEmpty();
    }
  }

  /** Stands for a query that meets a full heap. */
  public static final class FailingDriver extends org.h2.Driver {
    static final AtomicBoolean FAILS = new AtomicBoolean();

    @Override
    public Connection connect(String url, Properties login) throws SQLException {
      if (FAILS.getAndSet(false)) {
        throw new OutOfMemoryError("marker");
      }
      return super.connect(url, login);
    }
  }

  @Test
  void errorInTheDriverIsReportedAndPasses() throws IOException {
    context.with("Lamina:Jdbc:Driver", FailingDriver.class.getName());
    FailingDriver.FAILS.set(true);
    try (Source source = open()) {
      assertThatIOException()
          .isThrownBy(() -> values(source))
          .withMessageContainingAll("OutOfMemoryError", "heap")
          .withMessageNotContaining("marker");
      assertThat(values(source)).isEmpty();
    }
  }
}
