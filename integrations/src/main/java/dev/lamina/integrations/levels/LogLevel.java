package dev.lamina.integrations.levels;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A level, with its nearest in each framework. */
@SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
public enum LogLevel {
  ALL("TRACE", "ALL", "ALL"),
  TRACE("TRACE", "FINEST", "TRACE", "FINEST"),
  FINER("TRACE", "FINER", "FINER"),
  DEBUG("DEBUG", "FINE", "DEBUG", "FINE"),
  CONFIG("INFO", "CONFIG", "CONFIG"),
  INFO("INFO", "INFO", "INFO", "Information"),
  WARN("WARN", "WARNING", "WARN", "Warning"),
  ERROR("ERROR", "SEVERE", "ERROR", "SEVERE"),
  FATAL("ERROR", "SEVERE", "FATAL", "Critical"),
  // Spring Boot takes "false" too, since its YAML reader turns "off" into that.
  OFF("OFF", "OFF", "OFF", "None", "false");

  public final String inLogback;
  public final String inJul;
  private final List<String> spellings;

  LogLevel(String inLogback, String inJul, String... spellings) {
    this.inLogback = inLogback;
    this.inJul = inJul;
    this.spellings = List.of(spellings);
  }

  public String inLog4j() {
    return this == FINER || this == CONFIG ? inLogback : name();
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
