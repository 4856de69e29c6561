package dev.lamina.integrations.log4j;

import dev.lamina.integrations.levels.LogLevel;
import dev.lamina.integrations.levels.WantedLevels;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.jspecify.annotations.Nullable;

/**
 * Decides between Lamina's levels and those in the app's logger configs. It only reads the configs,
 * and takes none of Log4j's locks.
 */
final class ConfigLevels {
  private final Log4jInternals internals;

  /** By root config and name, the levels that Log4j copied into configs that it made itself. */
  private final Map<LoggerConfig, Map<String, Level>> copiedLevels =
      Collections.synchronizedMap(new WeakHashMap<>());

  ConfigLevels(Log4jInternals internals) {
    this.internals = internals;
  }

  static @Nullable Level inLog4j(@Nullable LogLevel level) {
    if (level == null) {
      return null;
    }
    return switch (level) {
      case ALL -> Level.ALL;
      case TRACE, FINER -> Level.TRACE;
      case DEBUG -> Level.DEBUG;
      case CONFIG, INFO -> Level.INFO;
      case WARN -> Level.WARN;
      case ERROR -> Level.ERROR;
      case FATAL -> Level.FATAL;
      case OFF -> Level.OFF;
    };
  }

  /**
   * Notes that Log4j is about to make a config for a logger's appender, filter or additivity. That
   * config gets a copy of its parent's level, which is no choice of the app's.
   */
  void needsConfig(Configuration configuration, String name) {
    LoggerConfig nearest = configuration.getLoggerConfig(name);
    if (!name.equals(nearest.getName())) {
      Map<String, Level> none = new ConcurrentHashMap<>();
      Map<String, Level> known = copiedLevels.putIfAbsent(rootOf(nearest), none);
      (known == null ? none : known).put(name, nearest.getLevel());
    }
  }

  /**
   * Returns the config from which Spring Boot's loggers endpoint is to read a name's level. For one
   * of Lamina's it belongs to no configuration, and is made by a constructor that only Log4j 2 has.
   */
  LoggerConfig asShown(String name, LoggerConfig config, WantedLevels wanted) {
    Level held = heldLevel(name, config, wanted);
    return held == null
        ? config
        : new LoggerConfig(wanted.of(name) == null ? config.getName() : name, held, true);
  }

  /** Returns the level of the nearest name with a key, unless the app has set one nearer still. */
  @Nullable Level heldLevel(String name, LoggerConfig nearest, WantedLevels wanted) {
    List<String> keyed = wanted.along(name);
    if (keyed.isEmpty()) {
      return null;
    }
    String holder = keyed.get(keyed.size() - 1);
    for (LoggerConfig config = nearest;
        config != null && config.getName().length() > holder.length();
        config = config.getParent()) {
      if (hasChosenLevel(config)) {
        return null;
      }
    }
    return inLog4j(wanted.of(holder));
  }

  private boolean hasChosenLevel(LoggerConfig config) {
    Level level = internals.ownLevelOf(config);
    Map<String, Level> copied = copiedLevels.get(rootOf(config));
    return level != null && (copied == null || !level.equals(copied.get(config.getName())));
  }

  private static LoggerConfig rootOf(LoggerConfig config) {
    LoggerConfig parent = config.getParent();
    return parent == null ? config : rootOf(parent);
  }
}
