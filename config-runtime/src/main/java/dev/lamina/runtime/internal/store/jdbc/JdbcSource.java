package dev.lamina.runtime.internal.store.jdbc;

import dev.lamina.runtime.internal.store.BuiltInStore;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.spi.Entries;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

/** Rows of key and value. */
final class JdbcSource implements BuiltInStore {
  private final String name;
  private final String cacheName;
  private final Query query;
  private final Duration pollInterval;
  private final Database database;

  JdbcSource(JdbcUrl url, Query query, SourceContext context) {
    this.name = url.shown() + " (" + query.name() + ")";
    this.cacheName = url.cacheName() + " (" + query.name() + ")";
    this.query = query;
    this.pollInterval = context.duration("Lamina:Jdbc:PollInterval", Duration.ofSeconds(5));
    this.database = new Database(url, context);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String cacheName() {
    return cacheName;
  }

  @Override
  public boolean remote() {
    return true;
  }

  @Override
  public Optional<Duration> pollInterval() {
    return Optional.of(pollInterval);
  }

  @Override
  public void read(Entries out) throws IOException {
    for (Query.Row row : database.fetch(query)) {
      // A CHAR column pads its text.
      String key = row.key() == null ? "" : row.key().strip();
      if (key.isEmpty()) {
        throw out.error(0, "a row has no key; give it one, or delete it");
      }
      Entries at = out.from(name + " row " + SafeText.brief(key)).key(key, 0);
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
