package dev.lamina.integrations.jul;

import dev.lamina.integrations.levels.LogLevel;
import java.util.logging.Level;

/** The nearest level of {@code java.util.logging} to each of Lamina's. */
final class JulLevels {
  private JulLevels() {}

  static Level of(LogLevel level) {
    return switch (level) {
      case ALL -> Level.ALL;
      case TRACE -> Level.FINEST;
      case FINER -> Level.FINER;
      case DEBUG -> Level.FINE;
      case CONFIG -> Level.CONFIG;
      case INFO -> Level.INFO;
      case WARN -> Level.WARNING;
      case ERROR, FATAL -> Level.SEVERE;
      case OFF -> Level.OFF;
    };
  }
}
