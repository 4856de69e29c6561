package dev.lamina.runtime.internal.store.jdbc;

import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The one statement that reads all rows, so that a transaction is never seen in part. */
final class Query {
  record Row(@Nullable String key, @Nullable String value) {}

  private static final String TABLE = "Lamina:Jdbc:Table";
  private static final String QUERY = "Lamina:Jdbc:Query";
  private static final Pattern TABLE_NAME = Pattern.compile("[\\p{L}\\p{N}_$.\"`\\[\\]]+");
  private static final Pattern LITERAL_OR_PARAMETER =
      Pattern.compile("'[^']*'|(?<![:\\w])(:environment)\\b");

  private final String name;
  private final String sql;
  private final String environment;
  private final int parameters;

  private Query(String name, String text, String environment) {
    this.name = name;
    this.environment = environment;
    StringBuilder prepared = new StringBuilder();
    Matcher found = LITERAL_OR_PARAMETER.matcher(text);
    int count = 0;
    while (found.find()) {
      count += found.group(1) == null ? 0 : 1;
      found.appendReplacement(prepared, found.group(1) == null ? "$0" : "?");
    }
    this.sql = found.appendTail(prepared).toString();
    this.parameters = count;
  }

  static Query of(SourceContext context) {
    Optional<String> query = context.setting(QUERY).filter(text -> !text.isBlank());
    Optional<String> table = context.setting(TABLE).filter(text -> !text.isBlank());
    if (query.isPresent() && table.isPresent()) {
      throw new IllegalArgumentException(TABLE + " and " + QUERY + " are both set; remove one");
    }
    if (query.isPresent()) {
      // The name tells caches apart, and the text itself may hold a key for decryption.
      String name = "query " + Integer.toHexString(query.get().hashCode());
      return new Query(name, query.get(), context.environment());
    }
    String name = table.orElse("lamina_settings").strip();
    if (!TABLE_NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(TABLE + " is not a table's name; for SQL, use " + QUERY);
    }
    String sql = "SELECT setting_key, setting_value FROM " + name + " ORDER BY setting_key";
    return new Query(name, sql, context.environment());
  }

  String name() {
    return name;
  }

  List<Row> run(Connection connection, int timeoutSeconds) throws SQLException, IOException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      try {
        // Or each retry would leave one more session waiting on the server for the same lock.
        statement.setQueryTimeout(timeoutSeconds);
      } catch (SQLFeatureNotSupportedException e) {
        // The caller's own deadline still holds.
      }
      statement.setMaxRows(Limits.KEYS + 1);
      for (int i = 1; i <= parameters; i++) {
        statement.setString(i, environment);
      }
      try (ResultSet results = statement.executeQuery()) {
        return rows(results);
      }
    }
  }

  private static List<Row> rows(ResultSet results) throws SQLException, IOException {
    if (results.getMetaData().getColumnCount() != 2) {
      throw new IOException(QUERY + " must give two columns; select the key and then the value");
    }
    List<Row> rows = new ArrayList<>();
    long size = 0;
    while (results.next()) {
      String key = results.getString(1);
      String value = results.getString(2);
      size += (key == null ? 0L : key.length()) + (value == null ? 0L : value.length());
      if (size > Limits.FILE_BYTES) {
        throw new IOException("the rows hold more than the limit of 16 MiB; select fewer");
      }
      rows.add(new Row(key, value));
    }
    return rows;
  }
}
