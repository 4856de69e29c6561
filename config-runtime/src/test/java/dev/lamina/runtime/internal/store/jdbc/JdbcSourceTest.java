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
import java.util.UUID;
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

  @ParameterizedTest
  @CsvSource({
    "jdbc:postgresql://h/db?user=u&password=mar%6Ber, jdbc:postgresql://h/db",
    "jdbc:mysql://u:marker@h/db, jdbc:mysql://u:******@h/db",
    "jdbc:sqlserver://h;user=u;password={x;marker}, jdbc:sqlserver://h",
    "jdbc:oracle:thin:u/marker@h:1521/db, jdbc:oracle:thin:u/******@h:1521/db",
    "jdbc:db2://h/db:password=marker;user=u;, jdbc:db2://h/db:password=******"
  })
  void credentialsLeaveNameAndMessages(String text, String shown) {
    JdbcUrl parsed = new JdbcUrl(text);
    assertThat(parsed.shown()).isEqualTo(shown);
    assertThat(parsed.scrub("bad URL " + text + " near marker, or other", "other"))
        .isEqualTo("bad URL " + shown + (shown.contains("=") ? "" : " near ******, or ******"));
  }
}
