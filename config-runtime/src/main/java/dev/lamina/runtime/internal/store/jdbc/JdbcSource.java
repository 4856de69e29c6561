package dev.lamina.runtime.internal.store.jdbc;

import dev.lamina.runtime.internal.store.BuiltInStore;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.spi.Entries;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.time.Duration;

/** Rows of key and value. */
final class JdbcSource extends BuiltInStore {
  private final String cacheName;
  private final Query query;
  private final Database database;

  JdbcSource(JdbcUrl url, Query query, SourceContext context) {
    super(
        url.shown() + " (" + query.name() + ")",
        context.duration("Lamina:Jdbc:PollInterval", Duration.ofSeconds(5)));
    this.cacheName = url.cacheName() + " (" + query.name() + ")";
    this.query = query;
    this.database = new Database(url, context);
  }

  @Override
  protected String cacheName() {
    return cacheName;
  }

  @Override
  public void read(Entries out) throws IOException {
    for (Query.Row row : database.fetch(query)) {
      // A CHAR column pads its text.
      String key = row.key() == null ? "" : row.key().strip();
      if (key.isEmpty()) {
        throw out.error(0, "a row has no key; give it one, or delete it");
      }
      Entries at = out.from(name() + " row " + SafeText.brief(key)).key(key, 0);
      if (row.value() == null) {
        at.remove(0);
      } else {
        at.value(row.value(), 0);
      }
    }
  }

  @Override
  public void close() {
    database.close();
  }
}
