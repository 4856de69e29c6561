package dev.lamina.runtime.internal.store.etcd;

import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import dev.lamina.spi.SourceProvider;
import java.util.List;

/** Opens {@code etcd://HOST:PORT,HOST:PORT/prefix/}, and {@code etcds://} for TLS. */
public final class EtcdProvider implements SourceProvider {
  @Override
  public List<String> schemes() {
    return List.of("etcd", "etcds");
  }

  @Override
  public Source open(String location, SourceContext context) {
    return new EtcdSource(EtcdLocation.parse(location), context);
  }
}
