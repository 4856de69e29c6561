package dev.lamina.runtime.internal.store;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.spi.Source;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What etcd and JDBC share, and what the engine needs from them beyond {@link Source}. It is not in
 * the API, because an app's older API jar may come before the agent's.
 */
public abstract class BuiltInStore implements Source {
  private final String name;
  private final Duration pollInterval;

  protected BuiltInStore(String name, Duration pollInterval) {
    this.name = name;
    this.pollInterval = pollInterval;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final boolean remote() {
    return true;
  }

  @Override
  public final Optional<Duration> pollInterval() {
    return Optional.of(pollInterval);
  }

  /**
   * Returns what is wrong although reads work. A warning of the read itself would not do, since
   * {@code strict} would then refuse a version that is sound.
   */
  protected List<Fault> warnings() {
    return List.of();
  }

  /** Returns the name that the cache is filed under. It may hold a secret, so it is never shown. */
  protected String cacheName() {
    return name();
  }

  public static List<Fault> warningsOf(Source source) {
    return source instanceof BuiltInStore store ? store.warnings() : List.of();
  }

  public static String cacheNameOf(Source source) {
    return source instanceof BuiltInStore store ? store.cacheName() : source.name();
  }
}
