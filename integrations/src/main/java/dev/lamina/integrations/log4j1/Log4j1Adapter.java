package dev.lamina.integrations.log4j1;

import dev.lamina.integrations.adapter.Adapter;
import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.HookCall;
import dev.lamina.integrations.levels.AppLogging;
import dev.lamina.integrations.levels.Framework;
import dev.lamina.integrations.levels.LogLevel;
import dev.lamina.jmx.Loggers;
import java.lang.reflect.Field;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.apache.log4j.Category;
import org.apache.log4j.Level;
import org.apache.log4j.LogManager;
import org.apache.log4j.Priority;
import org.apache.log4j.spi.DefaultRepositorySelector;
import org.apache.log4j.spi.LoggerRepository;
import org.jspecify.annotations.Nullable;

/**
 * One copy of Log4j 1.2 or reload4j. Every level that the app or a configurator sets passes {@link
 * #filter}. Log4j stores it under no lock, so a change may come between the two, and the level is
 * checked again once it is stored.
 *
 * <p>Log4j's lock order is: the hierarchy's table, then a logger's monitor. The hook for a new
 * logger runs under the first, and takes it again to create an ancestor. This adapter's monitor
 * comes last: under it, only a logger's fields are read and written.
 */
public final class Log4j1Adapter implements Adapter, Framework {
  private final AppLogging logging;
  private final Field levelField;
  private final String label;

  /** Each logger's own level, or null to inherit. */
  private final Map<Category, @Nullable Level> ownLevels = new WeakHashMap<>();

  private final Set<Category> held = Collections.newSetFromMap(new WeakHashMap<>());

  public Log4j1Adapter(AgentServices agent) throws NoSuchFieldException {
    logging = agent.logging();
    agent.open(Category.class, Log4j1Adapter.class);
    levelField = Category.class.getDeclaredField("level");
    levelField.setAccessible(true);
    CodeSource jar = Category.class.getProtectionDomain().getCodeSource();
    label =
        jar != null && String.valueOf(jar.getLocation()).contains("reload4j")
            ? "reload4j"
            : "Log4j 1";
    logging.add(this, Category.class.getClassLoader());
  }

  @Override
  public @Nullable Object onHook(HookCall call) {
    switch (call.name()) {
      case Log4j1Integration.SETS_LEVEL -> {
        return filter(call.self(Category.class), call.nullableArgument(0, Priority.class));
      }
      case Log4j1Integration.HAS_SET_LEVEL -> settle(call.self(Category.class));
      case Log4j1Integration.MADE_LOGGER -> follow(call.argument(0, Category.class));
      default -> throw new IllegalArgumentException(call.name());
    }
    return null;
  }

  @Override
  public void catchUp(List<Class<?>> loaded) {
    // Only the manager's start loads the selector. Asking the manager earlier would start it.
    if (loaded.contains(DefaultRepositorySelector.class) && loaded.contains(LogManager.class)) {
      LoggerRepository repository = LogManager.getLoggerRepository();
      follow(repository.getRootLogger());
      for (Enumeration<?> all = repository.getCurrentLoggers(); all.hasMoreElements(); ) {
        follow((Category) all.nextElement());
      }
    }
  }

  /** Returns the level that a logger gets when the app asks for one. */
  private synchronized @Nullable Priority filter(Category logger, @Nullable Priority asked) {
    if (asked == null ? nameOf(logger).isEmpty() : !(asked instanceof Level)) {
      // Log4j refuses this, and the app should hear of it.
      return asked;
    }
    ownLevels.put(logger, (Level) asked);
    LogLevel wanted = logging.wanted().of(nameOf(logger));
    return wanted == null ? asked : levelOf(wanted);
  }

  /** Gives a logger Lamina's level, or else its own. */
  private synchronized void settle(Category logger) {
    if (!ownLevels.containsKey(logger)) {
      ownLevels.put(logger, logger.getLevel());
    }
    LogLevel wanted = logging.wanted().of(nameOf(logger));
    boolean unused = wanted == null ? held.remove(logger) : held.add(logger);
    try {
      levelField.set(logger, wanted == null ? ownLevels.get(logger) : levelOf(wanted));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A logger inherits only from loggers that exist, so each ancestor with a key is created. */
  private void follow(Category logger) {
    synchronized (this) {
      if (!ownLevels.containsKey(logger)
          || held.contains(logger)
          || logging.wanted().of(nameOf(logger)) != null) {
        settle(logger);
      }
    }
    LoggerRepository repository = logger.getLoggerRepository();
    for (String ancestor : logging.wanted().along(nameOf(logger))) {
      if (repository != null && !ancestor.isEmpty() && repository.exists(ancestor) == null) {
        Category unused = repository.getLogger(ancestor);
      }
    }
  }

  private static String nameOf(Category logger) {
    return logger.getParent() == null && "root".equals(logger.getName())
        ? ""
        : String.valueOf(logger.getName());
  }

  private static String listedName(Category logger) {
    return nameOf(logger).isEmpty() ? ROOT : nameOf(logger);
  }

  private static Level levelOf(LogLevel wanted) {
    return switch (wanted) {
      case ALL -> Level.ALL;
      // Before 1.2.12 there is no TRACE.
      case TRACE, FINER -> Level.toLevel("TRACE", Level.DEBUG);
      case DEBUG -> Level.DEBUG;
      case CONFIG, INFO -> Level.INFO;
      case WARN -> Level.WARN;
      case ERROR -> Level.ERROR;
      case FATAL -> Level.FATAL;
      case OFF -> Level.OFF;
    };
  }

  private synchronized List<Category> loggers() {
    return new ArrayList<>(ownLevels.keySet());
  }

  @Override
  public void apply() {
    for (Category logger : loggers()) {
      follow(logger);
    }
  }

  @Override
  public void list(Collection<Loggers.Row> rows) {
    for (Category logger : loggers()) {
      Level level = logger.getEffectiveLevel();
      if (level != null) {
        rows.add(
            new Loggers.Row(
                listedName(logger),
                level.toString(),
                label,
                logging.wanted().of(nameOf(logger)) != null));
      }
    }
  }

  @Override
  public Collection<String> loggersThatHide(LogLevel level) {
    return loggers().stream()
        .filter(logger -> Log4j1Thresholds.hide(logger, levelOf(level)))
        .map(Log4j1Adapter::listedName)
        .toList();
  }
}
