package dev.lamina.integrations.jetty;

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
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.eclipse.jetty.logging.JettyLevel;
import org.eclipse.jetty.logging.JettyLogger;
import org.eclipse.jetty.logging.JettyLoggerConfiguration;
import org.eclipse.jetty.logging.JettyLoggerFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One copy of jetty-slf4j-impl. Its loggers inherit nothing: each gets a level from the
 * configuration as it is made, and {@code setLevel} calls itself on all below. So this works out
 * each logger's level, and stores it in that logger alone.
 *
 * <p>Jetty's only lock is that of its map of loggers, under which a logger is made. This adapter's
 * monitor comes after it: nothing under the monitor asks for a logger.
 */
public final class JettyAdapter implements Adapter, Framework {
  /**
   * The level that a logger would have without Lamina.
   *
   * @param chosenFor the name for which the app chose it; a key for a name above that gives way
   */
  private record Own(@Nullable JettyLevel level, String chosenFor) {}

  private record Call(JettyLogger logger, Own asked) {}

  private final AgentServices agent;
  private final AppLogging logging;
  private final JettyInternals internals;
  private final Map<JettyLogger, Own> owns = new WeakHashMap<>();

  /**
   * The app's call of {@code setLevel}, while Jetty passes the filtered level on to those below.
   */
  private static final ThreadLocal<@Nullable Call> outermost = new ThreadLocal<>();

  public JettyAdapter(AgentServices agent) throws NoSuchFieldException {
    this.agent = agent;
    logging = agent.logging();
    internals = new JettyInternals(agent);
    logging.add(this, JettyLogger.class.getClassLoader());
  }

  @Override
  public @Nullable Object onHook(HookCall call) {
    JettyLogger logger = call.self(JettyLogger.class);
    switch (call.name()) {
      case JettyIntegration.SETS_LEVEL -> {
        return filter(logger, call.nullableArgument(0, JettyLevel.class));
      }
      case JettyIntegration.HAS_SET_LEVEL -> {
        Call first = outermost.get();
        if (first == null || first.logger.equals(logger)) {
          outermost.remove();
        }
        // A change may have come between the filter and Jetty's write.
        follow(logger);
      }
      case JettyIntegration.MADE_LOGGER -> follow(logger);
      default -> throw new IllegalArgumentException(call.name());
    }
    return null;
  }

  @Override
  public void catchUp(List<Class<?>> loaded) {
    if (loaded.contains(LoggerFactory.class)
        && Slf4jState.isStarted(LoggerFactory.class, MethodHandles.lookup(), agent)
        && LoggerFactory.getILoggerFactory() instanceof JettyLoggerFactory factory) {
      // The names are sorted, so a logger comes after its ancestors.
      Map<String, Own> earlier = new HashMap<>();
      for (String name : factory.getLoggerNames()) {
        JettyLogger logger = factory.getJettyLogger(name);
        Own own = foundIn(logger, earlier);
        earlier.put(name, own);
        synchronized (this) {
          owns.putIfAbsent(logger, own);
        }
        follow(logger);
      }
    }
  }

  /** A level that is not the configuration's was set by the app, here or on an ancestor. */
  private Own foundIn(JettyLogger logger, Map<String, Own> ancestors) {
    JettyLoggerConfiguration configuration = internals.configurationOf(logger);
    JettyLevel level = logger.getLevel();
    boolean isConfigured =
        configuration == null || configuration.getLevel(logger.getName()) == level;
    for (String name = nameOf(logger);
        !name.isEmpty();
        name = name.substring(0, Math.max(0, name.lastIndexOf('.')))) {
      Own ancestor = ancestors.get(name);
      if (!isConfigured && ancestor != null && ancestor.level == level) {
        return ancestor;
      } else if (isConfigured
          && configuration != null
          && configuration.getString(name + ".LEVEL", null) != null) {
        return new Own(level, name);
      }
    }
    return new Own(level, isConfigured ? "" : nameOf(logger));
  }

  private synchronized @Nullable JettyLevel filter(JettyLogger logger, @Nullable JettyLevel asked) {
    Call first = outermost.get();
    if (first == null) {
      first = new Call(logger, new Own(asked, nameOf(logger)));
      outermost.set(first);
    }
    owns.put(logger, first.asked);
    return levelFor(logger, first.asked);
  }

  private synchronized void follow(JettyLogger logger) {
    Own own = owns.get(logger);
    if (own == null) {
      own = foundIn(logger, Map.of());
      owns.put(logger, own);
    }
    internals.store(logger, levelFor(logger, own));
  }

  private @Nullable JettyLevel levelFor(JettyLogger logger, Own own) {
    WantedLevels wanted = logging.wanted();
    List<String> keyed = wanted.along(nameOf(logger));
    String holder = keyed.isEmpty() ? null : keyed.get(keyed.size() - 1);
    return holder == null || holder.length() < own.chosenFor.length()
        ? own.level
        : levelOf(Objects.requireNonNull(wanted.of(holder)));
  }

  private static JettyLevel levelOf(LogLevel wanted) {
    return switch (wanted) {
      case ALL -> JettyLevel.ALL;
      case TRACE, FINER -> JettyLevel.TRACE;
      case DEBUG -> JettyLevel.DEBUG;
      case CONFIG, INFO -> JettyLevel.INFO;
      case WARN -> JettyLevel.WARN;
      case ERROR, FATAL -> JettyLevel.ERROR;
      case OFF -> JettyLevel.OFF;
    };
  }

  private static String nameOf(JettyLogger logger) {
    return logger.getName().equals(ROOT) ? "" : logger.getName();
  }

  private synchronized List<JettyLogger> loggers() {
    return new ArrayList<>(owns.keySet());
  }

  @Override
  public void apply() {
    for (JettyLogger logger : loggers()) {
      follow(logger);
    }
  }

  @Override
  public void list(Collection<Loggers.Row> rows) {
    WantedLevels wanted = logging.wanted();
    for (JettyLogger logger : loggers()) {
      String name = nameOf(logger);
      rows.add(row(name, logger.getLevel(), wanted.of(name) != null));
      for (String keyed : wanted.along(name)) {
        rows.add(row(keyed, levelOf(Objects.requireNonNull(wanted.of(keyed))), true));
      }
    }
  }

  private static Loggers.Row row(String name, @Nullable JettyLevel level, boolean isLaminas) {
    return new Loggers.Row(
        name.isEmpty() ? ROOT : name, level == null ? "OFF" : level.name(), "Jetty", isLaminas);
  }
}
