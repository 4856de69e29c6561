package dev.lamina.console.state;

import dev.lamina.runtime.internal.tree.Key;
import org.jspecify.annotations.Nullable;

/** One of the app's loggers, and the override that names it, if there is one. */
public record LoggerState(
    String name,
    String level,
    String framework,
    boolean isSetByLamina,
    @Nullable ActiveOverride override) {
  /** Returns the key whose value is a logger's level. */
  public static Key keyOf(String logger) {
    return Key.of("Logging:LogLevel:" + (logger.equalsIgnoreCase("root") ? "Default" : logger));
  }
}
