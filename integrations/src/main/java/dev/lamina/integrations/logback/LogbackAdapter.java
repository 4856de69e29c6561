package dev.lamina.integrations.logback;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import dev.lamina.integrations.adapter.Adapter;
import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.HookCall;
import dev.lamina.integrations.adapter.Slf4jState;
import dev.lamina.integrations.levels.AppLogging;
import dev.lamina.integrations.levels.Framework;
import dev.lamina.integrations.levels.LogLevel;
import dev.lamina.integrations.levels.WantedLevels;
import dev.lamina.jmx.Loggers;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One copy of Logback. Every level that the app or a reconfiguration sets passes {@link #filter},
 * so no listener is needed, which Spring Boot would drop. A logger's own monitor, which Logback
 * holds in {@code setLevel}, guards its state here too.
 *
 * <p>Logback's lock order is: the context's configuration lock, a logger's monitor, its children's,
 * and then whatever a listener takes, such as the locks of {@code java.util.logging}. Each hook
 * takes at most the monitor of one logger: of a new child under its parent's, or of a logger that
 * was reset, under no other logger's.
 */
public final class LogbackAdapter implements Adapter, Framework {
  private final AgentServices agent;
  private final AppLogging logging;
  private final Set<Logger> loggers =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  /** The app's own level, or null to inherit, of each logger that has one of Lamina's. */
  private final Map<Logger, @Nullable Level> ownLevels =
      Collections.synchronizedMap(new WeakHashMap<>());

  public LogbackAdapter(AgentServices agent) {
    this.agent = agent;
    this.logging = agent.logging();
    logging.add(this, Logger.class.getClassLoader());
  }

  @Override
  public @Nullable Object onHook(HookCall call) {
    switch (call.name()) {
      case LogbackIntegration.SETS_LEVEL -> {
        return filter(call.self(Logger.class), call.nullableArgument(0, Level.class));
      }
      case LogbackIntegration.MADE_CHILD ->
          follow(Objects.requireNonNull(call.result(Logger.class)));
      case LogbackIntegration.WAS_RESET -> wasReset(call.self(Logger.class));
      default -> throw new IllegalArgumentException(call.name());
    }
    return null;
  }

  @Override
  public void catchUp(List<Class<?>> loaded) {
    if (loaded.contains(LoggerFactory.class)
        && Slf4jState.isStarted(LoggerFactory.class, MethodHandles.lookup(), agent)
        && LoggerFactory.getILoggerFactory() instanceof LoggerContext context) {
      for (Logger logger : context.getLoggerList()) {
        follow(logger);
      }
    }
  }

  /** Returns the level that a logger gets when the app asks for one. */
  private @Nullable Level filter(Logger logger, @Nullable Level asked) {
    loggers.add(logger);
    LogLevel wanted = wantedFor(logger);
    if (asked == null && nameOf(logger).isEmpty()) {
      // Logback refuses this for the root, and the app should hear of it.
      return null;
    } else if (wanted == null) {
      ownLevels.remove(logger);
      return asked;
    }
    ownLevels.put(logger, asked);
    return levelOf(wanted);
  }

  private static Level levelOf(LogLevel wanted) {
    return switch (wanted) {
      case ALL, TRACE, FINER -> Level.TRACE;
      case DEBUG -> Level.DEBUG;
      case CONFIG, INFO -> Level.INFO;
      case WARN -> Level.WARN;
      case ERROR, FATAL -> Level.ERROR;
      case OFF -> Level.OFF;
    };
  }

  /** Gives a logger its level, now and at each change. */
  private void follow(Logger logger) {
    loggers.add(logger);
    synchronized (logger) {
      // Asking again for the app's own level lets the filter decide.
      if (ownLevels.containsKey(logger)) {
        askFor(logger, ownLevels.get(logger));
      } else if (wantedFor(logger) != null) {
        askFor(logger, logger.getLevel());
      }
    }
  }

  /** A reset clears the level without {@code setLevel}, and gives the root DEBUG. */
  private void wasReset(Logger logger) {
    if (ownLevels.containsKey(logger) || wantedFor(logger) != null) {
      askFor(logger, nameOf(logger).isEmpty() ? Level.DEBUG : null);
    }
  }

  /**
   * Where a logger is to inherit again, Logback tells its listeners the parent's level. The one
   * that Spring Boot installs would then pin {@code java.util.logging}'s logger to that for good.
   */
  private void askFor(Logger logger, @Nullable Level own) {
    logging.returningToInherited.set(own == null ? nameOf(logger) : null);
    try {
      logger.setLevel(own);
    } finally {
      logging.returningToInherited.remove();
    }
  }

  @Override
  public void apply() {
    for (Logger logger : loggers.toArray(new Logger[0])) {
      follow(logger);
    }
  }

  private @Nullable LogLevel wantedFor(Logger logger) {
    WantedLevels wanted = logging.wanted();
    return wanted == WantedLevels.NONE ? null : wanted.of(nameOf(logger));
  }

  private static String nameOf(Logger logger) {
    return logger.getName().equals(ROOT) ? "" : logger.getName();
  }

  @Override
  public void list(Collection<Loggers.Row> rows) {
    for (Logger logger : loggers.toArray(new Logger[0])) {
      String level = logger.getEffectiveLevel().toString();
      rows.add(new Loggers.Row(logger.getName(), level, "Logback", ownLevels.containsKey(logger)));
    }
  }

  @Override
  public Collection<String> loggersThatHide(LogLevel level) {
    return Arrays.stream(loggers.toArray(new Logger[0]))
        .filter(logger -> LogbackThresholds.hide(logger, levelOf(level)))
        .map(Logger::getName)
        .toList();
  }
}
