package dev.lamina.runtime.internal.store;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.spi.Source;
import java.util.List;

/**
 * What the engine needs from etcd and JDBC beyond {@link Source}. It is not in the API, because an
 * app's older API jar may come before the agent's.
 */
public interface BuiltInStore extends Source {
  /**
   * Returns what is wrong although reads work. A warning of the read itself would not do, since
   * {@code strict} would then refuse a version that is sound.
   */
  default List<Fault> warnings() {
    return List.of();
  }

  /** Returns the name that the cache is filed under. It may hold a secret, so it is never shown. */
  default String cacheName() {
    return name();
  }

  static List<Fault> warningsOf(Source source) {
    return source instanceof BuiltInStore store ? store.warnings() : List.of();
  }

  static String cacheNameOf(Source source) {
    return source instanceof BuiltInStore store ? store.cacheName() : source.name();
  }
}
