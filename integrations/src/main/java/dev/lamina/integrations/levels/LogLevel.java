package dev.lamina.integrations.levels;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A level, from the most detailed on. Each adapter knows the nearest in its framework. */
@SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
public enum LogLevel {
  ALL("ALL"),
  TRACE("TRACE", "FINEST"),
  FINER("FINER"),
  DEBUG("DEBUG", "FINE"),
  CONFIG("CONFIG"),
  INFO("INFO", "Information"),
  WARN("WARN", "Warning"),
  ERROR("ERROR", "SEVERE"),
  FATAL("FATAL", "Critical"),
  // Spring Boot takes "false" too, since its YAML reader turns "off" into that.
  OFF("OFF", "None", "false");

  private final List<String> spellings;

  LogLevel(String... spellings) {
    this.spellings = List.of(spellings);
  }

  static @Nullable LogLevel named(String text) {
    for (LogLevel level : values()) {
      for (String spelling : level.spellings) {
        if (spelling.equalsIgnoreCase(text)) {
          return level;
        }
      }
    }
    return null;
  }

  static List<String> names() {
    List<String> names = new ArrayList<>();
    for (LogLevel level : values()) {
      names.addAll(level.spellings);
    }
    names.remove("false");
    return names;
  }
}
