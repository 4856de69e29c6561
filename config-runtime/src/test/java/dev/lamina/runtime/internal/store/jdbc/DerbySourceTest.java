package dev.lamina.runtime.internal.store.jdbc;

import static dev.lamina.runtime.internal.store.FixedContext.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.lamina.runtime.internal.store.FixedContext;
import dev.lamina.spi.Source;
import dev.lamina.testservers.PostgresServer;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Derby's READ COMMITTED locks one row at a time, as SQL Server's does. */
class DerbySourceTest {
  static {
    // Derby reads these when it boots, which the search for any driver can bring about.
    System.setProperty("derby.stream.error.file", "target/derby.log");
    System.setProperty("derby.locks.deadlockTimeout", "1");
  }

  final String url = "jdbc:derby:memory:" + UUID.randomUUID();
  @AutoClose Connection writer;

  void sql(String text) throws SQLException {
    try (Statement statement = writer.createStatement()) {
      statement.execute(text);
    }
  }

  boolean readerWaits() throws SQLException {
    try (Statement statement = writer.createStatement();
        ResultSet waits =
            statement.executeQuery("SELECT 1 FROM SYSCS_DIAG.LOCK_TABLE WHERE state = 'WAIT'")) {
      return waits.next();
    }
  }

  /**
   * The poll passes b and waits at d. Through the index, it locks ranges where it otherwise locks
   * the table, and then loses a deadlock to the writer.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          UPDATE lamina_settings SET setting_value = 'new' WHERE setting_key = 'b' | b | false
          UPDATE lamina_settings SET setting_value = 'new' WHERE setting_key = 'b' | b | true
          INSERT INTO lamina_settings VALUES ('bb', 'new')                         | bb | true
          """)
  void writeBehindTheScanIsSeenWithTheRestOfItsTransaction(
      String write, String key, boolean usesIndex) throws Exception {
    writer = DriverManager.getConnection(url + ";create=true");
    sql(PostgresServer.TABLE.replace(";", ""));
    sql("CREATE INDEX covering ON lamina_settings (setting_key, setting_value)");
    sql("INSERT INTO lamina_settings VALUES ('b', 'old'), ('c', 'old'), ('d', 'old')");
    sql("CREATE TABLE other (n INT)");
    writer.setAutoCommit(false);
    // In a deadlock, Derby ends the side that holds fewer locks.
    sql("INSERT INTO other VALUES (0)" + ", (0)".repeat(20));
    sql("UPDATE lamina_settings SET setting_value = 'new' WHERE setting_key = 'd'");

    FixedContext context = new FixedContext();
    if (usesIndex) {
      context.with(
          "Lamina:Jdbc:Query",
          "SELECT * FROM lamina_settings --DERBY-PROPERTIES index=covering\n"
              + "WHERE setting_key BETWEEN 'a' AND 'z'");
    }
    try (Source source = new JdbcProvider().open(url, context)) {
      FutureTask<Map<String, String>> poll = new FutureTask<>(() -> values(source));
      new Thread(poll).start();
      await().until(this::readerWaits);
      sql(write);
      writer.commit();
      assertThat(poll.get()).containsEntry(key, "new").containsEntry("d", "new");
    }
  }
}
