package dev.lamina.agent.logging;

import dev.lamina.jmx.Loggers;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One copy of Log4j 2. Levels belong to the logger configs of a configuration, which is edited just
 * before its loggers read it, under its own monitor. Where a name has no config, one is added.
 */
public final class Log4j implements Framework {
  static final String CONTEXT = "org.apache.logging.log4j.core.LoggerContext";

  private final AppLogging logging;
  private final Class<?> levelType;
  private final Method getConfiguration;
  private final Method getLoggers;
  private final Method updateLoggers;
  private final Method loggerName;
  private final Method loggerLevel;
  private final Method getConfigs;
  private final Method getConfig;
  private final Method addConfig;
  private final Method removeConfig;
  private final Constructor<?> newConfig;
  private final Method configName;
  private final Method configLevel;
  private final Method getAppenders;
  private final Method setLevel;
  private final Set<Object> contexts = weakSet();
  private final Set<Object> added = weakSet();

  /** The app's own level, or null to inherit, of each config that has one of Lamina's. */
  private final Map<Object, @Nullable Object> ownLevels =
      Collections.synchronizedMap(new WeakHashMap<>());

  Log4j(Class<?> context, AppLogging logging) throws ReflectiveOperationException {
    this.logging = logging;
    getConfiguration = context.getMethod("getConfiguration");
    getLoggers = context.getMethod("getLoggers");
    updateLoggers = context.getMethod("updateLoggers");
    Class<?> logger = context.getMethod("getRootLogger").getReturnType();
    loggerName = logger.getMethod("getName");
    loggerLevel = logger.getMethod("getLevel");
    levelType = loggerLevel.getReturnType();
    Class<?> configuration = getConfiguration.getReturnType();
    getConfigs = configuration.getMethod("getLoggers");
    getConfig = configuration.getMethod("getLoggerConfig", String.class);
    Class<?> config = getConfig.getReturnType();
    addConfig = configuration.getMethod("addLogger", String.class, config);
    removeConfig = configuration.getMethod("removeLogger", String.class);
    newConfig = config.getConstructor(String.class, levelType, boolean.class);
    configName = config.getMethod("getName");
    configLevel = config.getMethod("getLevel");
    getAppenders = config.getMethod("getAppenders");
    setLevel = config.getMethod("setLevel", levelType);
  }

  private static Set<Object> weakSet() {
    return Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
  }

  /** Returns the level that a config gets when the app asks for one. */
  public @Nullable Object filter(Object config, @Nullable Object asked)
      throws ReflectiveOperationException {
    if (!ownLevels.containsKey(config)) {
      return asked;
    }
    Level wanted = logging.wanted().of((String) configName.invoke(config));
    if (wanted == null) {
      ownLevels.remove(config);
      return asked;
    }
    ownLevels.put(config, asked);
    return levelType.getField(wanted.inLog4j()).get(null);
  }

  /** Prepares the configs for a logger that is about to read them. */
  public void creates(Object context, String logger) throws ReflectiveOperationException {
    contexts.add(context);
    for (String name : logging.wanted().along(logger)) {
      hold(getConfiguration.invoke(context), name);
    }
  }

  /** Prepares a configuration that all loggers of a context are about to read. */
  public void updates(Object context, Object configuration) throws ReflectiveOperationException {
    contexts.add(context);
    WantedLevels wanted = logging.wanted();
    if (wanted == WantedLevels.NONE && ownLevels.isEmpty()) {
      return;
    }
    Set<String> names = new TreeSet<>(wanted.along(""));
    for (Object logger : loggersOf(context)) {
      names.addAll(wanted.along((String) loggerName.invoke(logger)));
    }
    for (Object config : configsOf(configuration)) {
      String name = (String) configName.invoke(config);
      if (wanted.of(name) != null) {
        names.add(name);
      } else if (ownLevels.containsKey(config)) {
        release(configuration, config, name);
      }
    }
    for (String name : names) {
      hold(configuration, name);
    }
  }

  private void hold(Object configuration, String name) throws ReflectiveOperationException {
    synchronized (configuration) {
      // This is the nearest ancestor's, unless the name has a config of its own.
      Object config = getConfig.invoke(configuration, name);
      if (!name.equals(configName.invoke(config))) {
        config = newConfig.newInstance(name, null, true);
        addConfig.invoke(configuration, name, config);
        added.add(config);
      }
      if (!ownLevels.containsKey(config)) {
        ownLevels.put(config, added.contains(config) ? null : explicitLevel(config));
      }
      // Asking again for the app's own level lets the filter decide.
      setLevel.invoke(config, ownLevels.get(config));
    }
  }

  private void release(Object configuration, Object config, String name)
      throws ReflectiveOperationException {
    synchronized (configuration) {
      if (ownLevels.containsKey(config)) {
        Object own = ownLevels.get(config);
        setLevel.invoke(config, own);
        // The app may have taken over the one that was added for it.
        if (added.remove(config)
            && own == null
            && ((Map<?, ?>) getAppenders.invoke(config)).isEmpty()) {
          removeConfig.invoke(configuration, name);
        }
      }
    }
  }

  /** Log4j ignores a config whose name is taken, so an added one must give way to the app's. */
  public void makeRoom(Object configuration, String name) throws ReflectiveOperationException {
    Object config = added.isEmpty() ? null : getConfig.invoke(configuration, name);
    if (config != null && name.equals(configName.invoke(config)) && added.remove(config)) {
      ownLevels.remove(config);
      removeConfig.invoke(configuration, name);
    }
  }

  private @Nullable Object explicitLevel(Object config) throws ReflectiveOperationException {
    Class<?> type = getConfig.getReturnType();
    try {
      return type.getMethod("getExplicitLevel").invoke(config);
    } catch (NoSuchMethodException olderLog4j) {
      Field level = type.getDeclaredField("level");
      level.setAccessible(true);
      return level.get(config);
    }
  }

  /** Makes a context's loggers read their configuration again, which leads to {@link #updates}. */
  void update(Object context) throws ReflectiveOperationException {
    contexts.add(context);
    if (logging.wanted() != WantedLevels.NONE || !ownLevels.isEmpty()) {
      updateLoggers.invoke(context);
    }
  }

  @Override
  public @Nullable ClassLoader loader() {
    return getConfiguration.getDeclaringClass().getClassLoader();
  }

  @Override
  public void apply() throws ReflectiveOperationException {
    for (Object context : contexts.toArray()) {
      update(context);
    }
  }

  private List<?> loggersOf(Object context) throws ReflectiveOperationException {
    return new ArrayList<>((Collection<?>) getLoggers.invoke(context));
  }

  /** The root is among them only if the configuration declares it. */
  private List<Object> configsOf(Object configuration) throws ReflectiveOperationException {
    List<Object> configs = new ArrayList<>(((Map<?, ?>) getConfigs.invoke(configuration)).values());
    configs.add(getConfig.invoke(configuration, ""));
    return configs;
  }

  @Override
  public void list(Collection<Loggers.Row> rows) throws ReflectiveOperationException {
    for (Object context : contexts.toArray()) {
      Set<Object> named = new HashSet<>();
      for (Object config : configsOf(getConfiguration.invoke(context))) {
        Object name = configName.invoke(config);
        named.add(name);
        rows.add(row(name, configLevel.invoke(config), ownLevels.containsKey(config)));
      }
      for (Object logger : loggersOf(context)) {
        Object name = loggerName.invoke(logger);
        if (!named.contains(name)) {
          rows.add(row(name, loggerLevel.invoke(logger), false));
        }
      }
    }
  }

  private static Loggers.Row row(Object name, Object level, boolean isOurs) {
    return new Loggers.Row(
        name.equals("") ? ROOT : name.toString(), level.toString(), "Log4j 2", isOurs);
  }
}
