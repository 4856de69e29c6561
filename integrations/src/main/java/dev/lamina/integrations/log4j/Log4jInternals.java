package dev.lamina.integrations.log4j;

import dev.lamina.integrations.adapter.AgentServices;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.jspecify.annotations.Nullable;

/**
 * The members of Log4j that are not public, and so are reached by name. No public method changes
 * one logger's level without a lock and without touching the configuration, and none in 2.17 tells
 * whether a config's level is its own. The members are the same in Log4j 2 and 3, and take no lock.
 */
final class Log4jInternals {
  /**
   * A {@code Logger.PrivateConfig}: the immutable object in which a logger keeps its level and its
   * logger config, and which it replaces to change either.
   */
  final class State {
    /** Log4j's own object. Other classes use it only to tell states apart and hold them weakly. */
    final Object identity;

    private State(Object identity) {
      this.identity = identity;
    }

    Logger logger() {
      return (Logger) read(stateLogger, identity);
    }

    Level level() {
      return (Level) read(stateLevel, identity);
    }

    LoggerConfig config() {
      return (LoggerConfig) read(stateConfig, identity);
    }

    Configuration configuration() {
      return (Configuration) read(stateConfiguration, identity);
    }

    boolean isCurrent() {
      return read(loggerState, logger()) == identity;
    }

    State copyWith(Level level) {
      try {
        return new State(newState.newInstance(logger(), identity, level));
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }

    /**
     * Gives the logger another state, unless Log4j has done so meanwhile. Log4j writes the field
     * under no lock, and overwriting its newer state would leave the logger with a stopped
     * configuration.
     */
    boolean replaceWith(State next) {
      return stateHandle().compareAndSet(logger(), identity, next.identity);
    }
  }

  private final Field loggerState;
  private final Constructor<?> newState;
  private final Field stateLogger;
  private final Field stateLevel;
  private final Field stateConfig;
  private final Field stateConfiguration;
  private final Field configOwnLevel;

  /** Made on first use, since it costs milliseconds that an app with no level key can spare. */
  private volatile @Nullable VarHandle stateHandle;

  Log4jInternals(AgentServices agent) throws ReflectiveOperationException {
    agent.open(Logger.class, Log4jInternals.class);
    loggerState = field(Logger.class, "privateConfig");
    Class<?> state = loggerState.getType();
    stateLogger = field(state, "logger");
    stateLevel = field(state, "loggerConfigLevel");
    stateConfig = field(state, "loggerConfig");
    stateConfiguration = field(state, "config");
    newState = state.getDeclaredConstructor(Logger.class, state, Level.class);
    newState.setAccessible(true);
    agent.open(LoggerConfig.class, Log4jInternals.class);
    configOwnLevel = field(LoggerConfig.class, "level");
  }

  /** Takes a {@link State#identity}. */
  State state(Object identity) {
    return new State(identity);
  }

  /** Returns null while the logger's constructor is still making its first one. */
  @Nullable State stateOf(Logger logger) {
    Object identity = read(loggerState, logger);
    return identity == null ? null : new State(identity);
  }

  /** Returns null if the config inherits its level. */
  @Nullable Level ownLevelOf(LoggerConfig config) {
    return (Level) read(configOwnLevel, config);
  }

  private VarHandle stateHandle() {
    VarHandle handle = stateHandle;
    if (handle == null) {
      try {
        handle =
            MethodHandles.privateLookupIn(Logger.class, MethodHandles.lookup())
                .unreflectVarHandle(loggerState);
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(e);
      }
      stateHandle = handle;
    }
    return handle;
  }

  private static Field field(Class<?> type, String name) throws NoSuchFieldException {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }

  private static Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
