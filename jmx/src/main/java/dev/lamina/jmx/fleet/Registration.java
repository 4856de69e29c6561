package dev.lamina.jmx.fleet;

import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;

/** What a member keeps in etcd for as long as it runs. */
public record Registration(
    String id, String name, String host, long pid, String app, Instant started) {
  public Registration {
    Stream.of(id, name, host, app, started).forEach(Objects::requireNonNull);
  }
}
