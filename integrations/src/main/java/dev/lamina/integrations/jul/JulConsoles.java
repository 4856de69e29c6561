package dev.lamina.integrations.jul;

import dev.lamina.integrations.levels.AppLogging;
import dev.lamina.integrations.levels.LogLevel;
import dev.lamina.integrations.levels.WantedLevels;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.logging.ConsoleHandler;
import java.util.logging.Filter;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's console handler hides all below INFO, whatever a logger's level. While Lamina asks for
 * more, the handler is opened, for the loggers that Lamina names and no others.
 *
 * <p>A handler holds its monitor while it formats, and the app's {@code toString} may then ask the
 * manager for a logger. So the hook, which may run under the manager's locks, takes that monitor
 * only when a handler is first added, before any logger can have published to it.
 */
final class JulConsoles {
  /** ALL, as an object of its own, so that it can be told from an ALL that the app sets. */
  private static final class Open extends Level {
    private static final long serialVersionUID = 1L;
    static final Open LEVEL = new Open();

    private Open() {
      super(ALL.getName(), ALL.intValue());
    }
  }

  /** Stands in for the handler's level, until the app sets another. */
  private static final class Opening implements Filter {
    final AppLogging logging;
    final Handler handler;
    final @Nullable Filter ownFilter;

    Opening(AppLogging logging, Handler handler) {
      this.logging = logging;
      this.handler = handler;
      ownFilter = handler.getFilter();
    }

    @Override
    public boolean isLoggable(LogRecord record) {
      int level = record.getLevel().intValue();
      return (level >= Level.INFO.intValue()
              || !(handler.getLevel() instanceof Open)
              || level >= threshold(record.getLoggerName()))
          && (ownFilter == null || ownFilter.isLoggable(record));
    }

    private int threshold(@Nullable String logger) {
      WantedLevels wanted = logging.wanted();
      List<String> names = wanted.along(logger == null ? "" : logger);
      LogLevel level = names.isEmpty() ? null : wanted.of(names.get(names.size() - 1));
      return level == null || !isDetailed(level)
          ? Integer.MAX_VALUE
          : JulLevels.of(level).intValue();
    }
  }

  private final AppLogging logging;
  private final Set<Handler> handlers =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  JulConsoles(AppLogging logging) {
    this.logging = logging;
  }

  private static boolean isDetailed(LogLevel level) {
    return level.compareTo(LogLevel.INFO) < 0;
  }

  void follow(Handler handler) {
    if (handler instanceof ConsoleHandler
        && handlers.add(handler)
        && isDetailed(logging.wanted().finest())) {
      adjust(handler);
    }
  }

  void apply() {
    for (Handler handler : handlers.toArray(new Handler[0])) {
      adjust(handler);
    }
  }

  private void adjust(Handler handler) {
    Level info = Level.INFO;
    synchronized (handler) {
      if (!isDetailed(logging.wanted().finest())) {
        // A level or a filter that the app has set meanwhile stays.
        if (handler.getLevel() instanceof Open) {
          handler.setLevel(info);
        }
        if (handler.getFilter() instanceof Opening opening) {
          handler.setFilter(opening.ownFilter);
        }
      } else if (handler.getLevel().equals(info)) {
        // Any level but the default is the app's own choice of what its console shows.
        if (!(handler.getFilter() instanceof Opening)) {
          handler.setFilter(new Opening(logging, handler));
        }
        handler.setLevel(Open.LEVEL);
      }
    }
  }
}
