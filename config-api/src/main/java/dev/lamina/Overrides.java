package dev.lamina;

import java.time.Duration;
import java.util.Map;

/**
 * The top layers of the configuration. When a call returns, fields and log levels have changed.
 *
 * <p>A call that is refused throws {@link IllegalArgumentException} with the reason and changes
 * nothing: the value does not bind, the {@code overrides} option forbids the key, or a removal
 * would expose an invalid value.
 */
public interface Overrides {
  /** Sets a key until it is unset or the JVM ends. */
  void set(String key, String value);

  /** Sets a key for a limited time. */
  void setFor(String key, String value, Duration duration);

  /** Sets several keys as one change. */
  void setAll(Map<String, String> values);

  /** Sets a key and keeps it across restarts. This needs the {@code state} option. */
  void persist(String key, String value);

  /** Removes the runtime and the persisted override of exactly this key, if there is one. */
  void unset(String key);

  /** Removes all overrides at or below a prefix, except those under {@code Lamina:Pinned}. */
  void clear(String prefix);
}
