package dev.lamina.integrations.log4j;

import dev.lamina.integrations.levels.LogLevel;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The members of one copy of Log4j that Lamina uses. They are the same in Log4j 2 and 3, and none
 * but {@link #parentOfLogger} takes a lock.
 *
 * <p>A "state" is a {@code Logger.PrivateConfig}: the immutable object in which a logger keeps its
 * level and its logger config, and which it replaces to change either.
 */
final class Log4jApi {
  private final Class<?> loggerType;
  private final Class<?> levelType;
  private final Method loggerName;
  private final Method loggerParent;
  private final Field loggerState;
  private final Constructor<?> newState;
  private final Field stateLogger;
  private final Field stateLevel;
  private final Field stateConfig;
  private final Field stateConfiguration;
  private final Method getConfigs;
  private final Method getConfig;
  private final Method configName;
  private final Method configLevel;
  private final Method configParent;
  private final Field configOwnLevel;

  /** Made on first use, since it costs milliseconds that an app with no level key can spare. */
  private volatile @Nullable VarHandle stateHandle;

  Log4jApi(Class<?> logger, Consumer<Class<?>> opener) throws ReflectiveOperationException {
    opener.accept(logger);
    loggerType = logger;
    loggerName = logger.getMethod("getName");
    loggerParent = logger.getMethod("getParent");
    loggerState = field(logger, "privateConfig");
    Class<?> state = loggerState.getType();
    stateLogger = field(state, "logger");
    stateLevel = field(state, "loggerConfigLevel");
    stateConfig = field(state, "loggerConfig");
    stateConfiguration = field(state, "config");
    levelType = stateLevel.getType();
    newState = state.getDeclaredConstructor(logger, state, levelType);
    newState.setAccessible(true);
    getConfigs = stateConfiguration.getType().getMethod("getLoggers");
    getConfig = stateConfiguration.getType().getMethod("getLoggerConfig", String.class);
    Class<?> config = stateConfig.getType();
    opener.accept(config);
    configName = config.getMethod("getName");
    configLevel = config.getMethod("getLevel");
    configParent = config.getMethod("getParent");
    configOwnLevel = field(config, "level");
  }

  private static Field field(Class<?> type, String name) throws NoSuchFieldException {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }

  @Nullable ClassLoader loader() {
    return loggerType.getClassLoader();
  }

  String label() {
    String version = loggerType.getPackage().getImplementationVersion();
    return version != null && version.startsWith("3.") ? "Log4j 3" : "Log4j 2";
  }

  boolean isLevel(Object value) {
    return levelType.isInstance(value);
  }

  Object level(LogLevel level) throws ReflectiveOperationException {
    return levelType.getField(level.inLog4j()).get(null);
  }

  String nameOfLogger(Object logger) throws ReflectiveOperationException {
    return (String) loggerName.invoke(logger);
  }

  /** This may create the parent, and so takes the lock of the context's registry. */
  @Nullable Object parentOfLogger(Object logger) throws ReflectiveOperationException {
    return loggerParent.invoke(logger);
  }

  /** Returns null while the logger's constructor is still making its first one. */
  @Nullable Object stateOf(Object logger) throws ReflectiveOperationException {
    return loggerState.get(logger);
  }

  Object copyOfState(Object state, Object level) throws ReflectiveOperationException {
    return newState.newInstance(loggerOf(state), state, level);
  }

  /**
   * Replaces a logger's state, unless Log4j has done so meanwhile. Log4j writes the field under no
   * lock, and overwriting its newer state would leave the logger with a stopped configuration.
   */
  boolean replaceState(Object state, Object next) throws ReflectiveOperationException {
    VarHandle handle = stateHandle;
    if (handle == null) {
      handle =
          MethodHandles.privateLookupIn(loggerType, MethodHandles.lookup())
              .unreflectVarHandle(loggerState);
      stateHandle = handle;
    }
    return handle.compareAndSet(loggerOf(state), state, next);
  }

  Object loggerOf(Object state) throws ReflectiveOperationException {
    return stateLogger.get(state);
  }

  Object levelOf(Object state) throws ReflectiveOperationException {
    return stateLevel.get(state);
  }

  Object configOf(Object state) throws ReflectiveOperationException {
    return stateConfig.get(state);
  }

  Object configurationOf(Object state) throws ReflectiveOperationException {
    return stateConfiguration.get(state);
  }

  /** Returns the names of the logger configs. The root is among them only if it was declared. */
  Object[] configNames(Object configuration) throws ReflectiveOperationException {
    return ((Map<?, ?>) getConfigs.invoke(configuration)).keySet().toArray();
  }

  /** Returns the config of the nearest ancestor, unless the name has one of its own. */
  Object configFor(Object configuration, String name) throws ReflectiveOperationException {
    return getConfig.invoke(configuration, name);
  }

  /** Returns a config that belongs to no configuration. Only Log4j 2 has this constructor. */
  Object looseConfig(String name, LogLevel level) throws ReflectiveOperationException {
    return stateConfig
        .getType()
        .getConstructor(String.class, levelType, boolean.class)
        .newInstance(name, level(level), true);
  }

  Object rootOfConfig(Object config) throws ReflectiveOperationException {
    Object parent = parentOfConfig(config);
    return parent == null ? config : rootOfConfig(parent);
  }

  String nameOfConfig(Object config) throws ReflectiveOperationException {
    return (String) configName.invoke(config);
  }

  Object effectiveLevelOfConfig(Object config) throws ReflectiveOperationException {
    return configLevel.invoke(config);
  }

  /** Returns null if the config inherits its level. */
  @Nullable Object ownLevelOfConfig(Object config) throws ReflectiveOperationException {
    return configOwnLevel.get(config);
  }

  @Nullable Object parentOfConfig(Object config) throws ReflectiveOperationException {
    return configParent.invoke(config);
  }
}
