package dev.lamina.agent.logging;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.logging.ConsoleHandler;
import java.util.logging.Filter;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's console handler hides all below INFO, whatever a logger's level. While Lamina asks for
 * more, the handler is opened, for the loggers that Lamina names and no others.
 */
final class JulConsoles {
  /** Stands in for the handler's level, and remembers what to give back. */
  private static final class Opening implements Filter {
    final AppLogging logging;
    final java.util.logging.Level ownLevel;
    final @Nullable Filter ownFilter;

    Opening(AppLogging logging, Handler handler) {
      this.logging = logging;
      ownLevel = handler.getLevel();
      ownFilter = handler.getFilter();
    }

    @Override
    public boolean isLoggable(LogRecord record) {
      int level = record.getLevel().intValue();
      return (level >= ownLevel.intValue() || level >= threshold(record.getLoggerName()))
          && (ownFilter == null || ownFilter.isLoggable(record));
    }

    private int threshold(@Nullable String logger) {
      WantedLevels wanted = logging.wanted();
      List<String> names = wanted.along(logger == null ? "" : logger);
      Level level = names.isEmpty() ? null : wanted.of(names.get(names.size() - 1));
      return level == null || !isDetailed(level)
          ? Integer.MAX_VALUE
          : java.util.logging.Level.parse(level.inJul).intValue();
    }
  }

  private final AppLogging logging;
  private final Set<Handler> handlers =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  JulConsoles(AppLogging logging) {
    this.logging = logging;
  }

  private static boolean isDetailed(Level level) {
    return level.compareTo(Level.INFO) < 0;
  }

  void follow(Handler handler) {
    if (handler instanceof ConsoleHandler) {
      handlers.add(handler);
      adjust(handler);
    }
  }

  void apply() {
    for (Handler handler : handlers.toArray(new Handler[0])) {
      adjust(handler);
    }
  }

  private void adjust(Handler handler) {
    java.util.logging.Level all = java.util.logging.Level.ALL;
    synchronized (handler) {
      boolean opens = isDetailed(logging.wanted().finest());
      if (handler.getFilter() instanceof Opening opening) {
        if (!opens) {
          // A level that the app has set meanwhile stays.
          handler.setLevel(handler.getLevel().equals(all) ? opening.ownLevel : handler.getLevel());
          handler.setFilter(opening.ownFilter);
        }
      } else if (opens && handler.getLevel().equals(java.util.logging.Level.INFO)) {
        // Any level but the default is the app's own choice of what its console shows.
        handler.setFilter(new Opening(logging, handler));
        handler.setLevel(all);
      }
    }
  }
}
