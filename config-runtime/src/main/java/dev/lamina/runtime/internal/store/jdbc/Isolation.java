package dev.lamina.runtime.internal.store.jdbc;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.regex.Pattern;

/** Makes one statement on a connection see each transaction whole or not at all. */
final class Isolation {
  /** These read from a snapshot at every level, and a session setting would stay in a pooler. */
  private static final Pattern ALWAYS_SNAPSHOT =
      Pattern.compile("(?i)PostgreSQL|EnterpriseDB|CockroachDB|Oracle");

  /** These do so from READ COMMITTED on. SERIALIZABLE could make them wait for writers. */
  private static final Pattern SNAPSHOT_OF_COMMITTED = Pattern.compile("(?i)MySQL|MariaDB|H2");

  private Isolation() {}

  /**
   * Under READ COMMITTED, SQL Server, Derby and Db2 lock one row at a time, so a writer can commit
   * between two rows. REPEATABLE READ would still miss a row that is inserted behind the scan.
   */
  static void ensure(Connection connection) throws SQLException {
    DatabaseMetaData database = connection.getMetaData();
    String product = String.valueOf(database.getDatabaseProductName());
    if (SNAPSHOT_OF_COMMITTED.matcher(product).matches()) {
      if (connection.getTransactionIsolation() == Connection.TRANSACTION_READ_UNCOMMITTED) {
        connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
      }
    } else if (!ALWAYS_SNAPSHOT.matcher(product).matches()
        && database.supportsTransactionIsolationLevel(Connection.TRANSACTION_SERIALIZABLE)) {
      connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
    }
  }
}
