package dev.lamina.runtime.internal.store.jdbc;

import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import dev.lamina.spi.SourceProvider;
import java.util.List;

/** Opens a JDBC URL. */
public final class JdbcProvider implements SourceProvider {
  @Override
  public List<String> schemes() {
    return List.of("jdbc");
  }

  @Override
  public Source open(String location, SourceContext context) {
    return new JdbcSource(new JdbcUrl(location), Query.of(context), context);
  }
}
