package dev.lamina.integrations.jul;

import dev.lamina.integrations.levels.AppLogging;
import dev.lamina.integrations.levels.LogLevel;
import dev.lamina.integrations.levels.WantedLevels;
import dev.lamina.runtime.internal.loaders.ContextLoader;
import dev.lamina.runtime.internal.tomcat.WebApps;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One tree of {@code java.util.logging}. Tomcat has one for each context class loader. */
final class JulTree {
  /** A logger that has one of Lamina's levels. */
  static final class Held extends WeakReference<Logger> {
    final String name;

    /** A logger that nobody holds is collected with its level. Tomcat holds its own. */
    final @Nullable Logger kept;

    volatile @Nullable Level own;

    Held(Logger logger, boolean keeps) {
      super(logger);
      name = logger.getName();
      kept = keeps ? logger : null;
      own = logger.getLevel();
    }
  }

  /** The logger that this thread is refreshing, whose {@code setLevel} is no call of the app's. */
  private static final ThreadLocal<@Nullable Held> refreshing = new ThreadLocal<>();

  private final AppLogging logging;
  private final LogManager manager;
  private final @Nullable WeakReference<ClassLoader> owner;

  /** By name, because JBoss makes a new object each time that it is asked for a logger. */
  private final Map<String, Held> held = new ConcurrentHashMap<>();

  JulTree(AppLogging logging, LogManager manager, @Nullable ClassLoader owner) {
    this.logging = logging;
    this.manager = manager;
    this.owner = owner == null ? null : new WeakReference<>(owner);
  }

  @Nullable Held held(Logger logger) {
    Held entry = logger.getName() == null ? null : held.get(logger.getName());
    return entry != null && (owner == null || entry.refersTo(logger)) ? entry : null;
  }

  @Nullable Level filter(Held entry, @Nullable Level asked) {
    boolean isApps = refreshing.get() != entry;
    if (isApps) {
      entry.own = asked;
    }
    LogLevel wanted = logging.wanted().of(entry.name);
    if (wanted != null) {
      return JulLevels.of(wanted);
    }
    return isApps ? asked : entry.own;
  }

  /** Must run with the owner as the context class loader. */
  void follow(String loggerName) {
    for (String name : logging.wanted().along(loggerName)) {
      if (!held.containsKey(name)) {
        // An ancestor exists only once it is asked for.
        Logger known = manager.getLogger(name);
        Logger logger = known != null || name.isEmpty() ? known : Logger.getLogger(name);
        Held entry = logger == null ? null : new Held(logger, owner == null);
        if (entry != null && held.putIfAbsent(name, entry) == null) {
          refresh(entry);
        }
      }
    }
  }

  /**
   * Asking again for the app's own level lets the filter decide. No lock covers both the filter and
   * the write, so it is repeated if the app or a change came between.
   */
  private void refresh(Held entry) {
    Logger logger = entry.get();
    refreshing.set(entry);
    try {
      for (boolean isUpToDate = false; logger != null && !isUpToDate; ) {
        WantedLevels seen = logging.wanted();
        Level own = entry.own;
        logger.setLevel(own);
        isUpToDate = seen == logging.wanted() && own == entry.own;
      }
    } finally {
      refreshing.remove();
    }
  }

  void apply() {
    for (Held entry : held.values().toArray(new Held[0])) {
      boolean isReleased = logging.wanted().of(entry.name) == null;
      refresh(entry);
      if (isReleased) {
        held.remove(entry.name, entry);
      }
    }
    if (logging.wanted() != WantedLevels.NONE) {
      visit(true);
    }
  }

  List<Logger> loggers() {
    return visit(false);
  }

  private List<Logger> visit(boolean follows) {
    List<Logger> loggers = new ArrayList<>();
    ClassLoader context = owner == null ? ClassLoader.getSystemClassLoader() : owner.get();
    if (context == null || WebApps.isStopped(context)) {
      return loggers;
    }
    ClassLoader before = ContextLoader.swap(context);
    try {
      for (String name : Collections.list(manager.getLoggerNames())) {
        Logger logger = manager.getLogger(name);
        if (logger != null) {
          loggers.add(logger);
        }
        if (follows) {
          follow(name);
        }
      }
    } finally {
      ContextLoader.swap(before);
    }
    return loggers;
  }
}
