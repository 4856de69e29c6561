package dev.lamina.console.state;

import dev.lamina.runtime.internal.keys.Key;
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
    // The agent takes "com.shop.*" for "com.shop", and "*" for the root.
    String name = logger.endsWith(".*") ? logger.substring(0, logger.length() - 2) : logger;
    boolean isRoot = name.equalsIgnoreCase("root") || name.equals("*");
    return Key.of("Logging:LogLevel:" + (isRoot ? "Default" : name));
  }
}
