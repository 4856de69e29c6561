package dev.lamina.integrations.log4j;

import dev.lamina.integrations.adapter.Adapter;
import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.HookCall;
import dev.lamina.integrations.levels.AppLogging;
import dev.lamina.integrations.levels.Framework;
import dev.lamina.integrations.levels.LogLevel;
import dev.lamina.integrations.levels.WantedLevels;
import dev.lamina.integrations.log4j.Log4jInternals.State;
import dev.lamina.jmx.Loggers;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.impl.Log4jContextFactory;
import org.jspecify.annotations.Nullable;

/**
 * One copy of Log4j 2 or 3. A logger gets Lamina's level as it makes its {@link State}, before any
 * thread can see that state.
 *
 * <p>The app's configuration is only read. A logger config added to it would take the loggers'
 * lines past the strategy that makes a reconfiguration wait for them, and a level written to it
 * would be copied and compared by Log4j as if it were the app's. Nor is {@code updateLoggers}
 * called, which would wipe what the app gave any logger by {@code Logger.setLevel}.
 *
 * <p>Log4j's lock order is: the context's monitor, its {@code configLock}, the configuration's
 * monitor or a logger's, and last the lock of the context's registry. Hooks run under any of them;
 * 2.24 even creates loggers under the last. So no hook takes one, except in {@link
 * LoggerLevels#wasGiven}.
 */
public final class Log4jAdapter implements Adapter, Framework {
  private final AppLogging logging;
  private final Log4jInternals internals;
  private final ConfigLevels configs;
  private final LoggerLevels loggers;

  public Log4jAdapter(AgentServices agent) throws ReflectiveOperationException {
    logging = agent.logging();
    internals = new Log4jInternals(agent);
    configs = new ConfigLevels(internals);
    loggers = new LoggerLevels(logging, internals, configs);
    logging.add(this, Logger.class.getClassLoader());
  }

  @Override
  public @Nullable Object onHook(HookCall call) {
    switch (call.name()) {
      case Log4jIntegration.MADE_STATE -> {
        boolean isGiven =
            call.nullableArgument(call.argumentCount() - 1, Object.class) instanceof Level;
        return loggers.levelOfNewState(internals.state(call.self(Object.class)), isGiven);
      }
      case Log4jIntegration.BOOT_SHOWS_CONFIG -> {
        LoggerConfig config = call.nullableArgument(1, LoggerConfig.class);
        return config == null
            ? null
            : configs.asShown(call.argument(0, String.class), config, logging.wanted());
      }
      case Log4jIntegration.STORED_STATE -> loggers.follow(call.self(Logger.class));
      case Log4jIntegration.WAS_GIVEN_LEVEL ->
          loggers.wasGiven(call.self(Logger.class), call.nullableArgument(0, Level.class));
      case Log4jIntegration.NEEDS_CONFIG ->
          configs.needsConfig(
              call.self(Configuration.class), call.argument(0, Logger.class).getName());
      default -> throw new IllegalArgumentException(call.name());
    }
    return null;
  }

  @Override
  public void catchUp(List<Class<?>> loaded) {
    // Asking a manager that the app has not loaded would start it.
    if (loaded.contains(LogManager.class)
        && LogManager.getFactory() instanceof Log4jContextFactory factory) {
      for (LoggerContext context : factory.getSelector().getLoggerContexts()) {
        for (Logger logger : context.getLoggers().toArray(new Logger[0])) {
          loggers.follow(logger);
        }
      }
    }
  }

  @Override
  public void apply() {
    for (State state : loggers.states()) {
      loggers.follow(state.logger());
    }
  }

  private IdentityHashMap<Configuration, Map<String, Level>> levelsByName(WantedLevels wanted) {
    IdentityHashMap<Configuration, Map<String, Level>> byConfiguration = new IdentityHashMap<>();
    for (State state : loggers.states()) {
      if (state.isCurrent()) {
        byConfiguration
            .computeIfAbsent(state.configuration(), unused -> new HashMap<>())
            .put(state.logger().getName(), state.level());
      }
    }
    byConfiguration.forEach(
        (configuration, levels) -> addNamesWithoutLogger(configuration, levels, wanted));
    return byConfiguration;
  }

  @Override
  public Collection<String> loggersThatHide(LogLevel level) {
    Level line = Objects.requireNonNull(ConfigLevels.inLog4j(level));
    List<String> names = new ArrayList<>();
    for (Map.Entry<Configuration, Map<String, Level>> entry :
        levelsByName(logging.wanted()).entrySet()) {
      for (String name : entry.getValue().keySet()) {
        if (Log4jThresholds.hide(entry.getKey().getLoggerConfig(name), line)) {
          names.add(name.isEmpty() ? ROOT : name);
        }
      }
    }
    return names;
  }

  @Override
  public void list(Collection<Loggers.Row> rows) {
    WantedLevels wanted = logging.wanted();
    String version = Logger.class.getPackage().getImplementationVersion();
    String label = version != null && version.startsWith("3.") ? "Log4j 3" : "Log4j 2";
    for (Map.Entry<Configuration, Map<String, Level>> entry : levelsByName(wanted).entrySet()) {
      Map<String, Level> levels = entry.getValue();
      levels.forEach(
          (name, level) ->
              rows.add(
                  new Loggers.Row(
                      name.isEmpty() ? ROOT : name,
                      level.toString(),
                      label,
                      wanted.of(name) != null)));
    }
  }

  /** Adds the root, the logger configs, and the loggers' ancestors that have a key. */
  private void addNamesWithoutLogger(
      Configuration configuration, Map<String, Level> levels, WantedLevels wanted) {
    // The root is among the configs only if it was declared.
    Set<String> names = new HashSet<>(Set.of(""));
    names.addAll(configuration.getLoggers().keySet());
    for (String logger : levels.keySet()) {
      names.addAll(wanted.along(logger));
    }
    names.removeAll(levels.keySet());
    for (String name : names) {
      LoggerConfig config = configuration.getLoggerConfig(name);
      Level held = configs.heldLevel(name, config, wanted);
      levels.put(name, held == null ? config.getLevel() : held);
    }
  }
}
