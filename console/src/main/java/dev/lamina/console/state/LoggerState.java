package dev.lamina.console.state;

import org.jspecify.annotations.Nullable;

/** One of the app's loggers, and the override that names it, if there is one. */
public record LoggerState(
    String name,
    String level,
    String framework,
    boolean isSetByLamina,
    @Nullable ActiveOverride override) {}
