package dev.lamina.integrations.levels;

import dev.lamina.jmx.Loggers;
import java.util.Collection;
import java.util.List;

/**
 * One copy of a logging framework. Each web app may have its own. It joins by {@link
 * AppLogging#add}.
 */
public interface Framework {
  /** The root logger's name in listings, whatever the framework calls it. */
  String ROOT = "ROOT";

  /** Brings all its loggers in line with the wanted levels. */
  void apply();

  void list(Collection<Loggers.Row> rows);

  /**
   * Returns the names of its loggers that have appenders, all of which would drop a line of this
   * level by a threshold. It runs no filter of the app's.
   */
  default Collection<String> loggersThatHide(LogLevel level) {
    return List.of();
  }

  /**
   * Returns the names of its loggers that have this level, and yet drop its lines by a fixed
   * minimum.
   */
  default Collection<String> loggersWithHigherMinimum(LogLevel level) {
    return List.of();
  }
}
