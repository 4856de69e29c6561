package dev.lamina.integrations.log4j;

import dev.lamina.integrations.levels.AppLogging;
import dev.lamina.integrations.levels.Framework;
import dev.lamina.integrations.levels.LogLevel;
import dev.lamina.integrations.levels.WantedLevels;
import dev.lamina.jmx.Loggers;
import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One copy of Log4j 2 or 3. A logger gets Lamina's level as it makes its state (see {@link
 * Log4jApi}), before any thread can see that state.
 *
 * <p>The app's configuration is only read. A logger config added to it would take the loggers'
 * lines past the strategy that makes a reconfiguration wait for them, and a level written to it
 * would be copied and compared by Log4j as if it were the app's. Nor is {@code updateLoggers}
 * called, which would wipe what the app gave any logger by {@code Logger.setLevel}.
 *
 * <p>Log4j's lock order is: the context's monitor, its {@code configLock}, the configuration's
 * monitor or a logger's, and last the lock of the context's registry. Hooks run under any of them;
 * 2.24 even creates loggers under the last. So nothing here takes one, except {@link #wasGiven}.
 */
public final class Log4jAdapter implements Framework {
  public static final String LOGGER = "org.apache.logging.log4j.core.Logger";

  /** The level that a state would have without Lamina. */
  private static final class Own {
    final Object level;

    /** Whether it came from {@code Logger.setLevel}, and not from the configuration. */
    final boolean isGiven;

    /** The levels that the state is known to agree with. */
    volatile @Nullable WantedLevels checked;

    /** The state that this one replaces, until that has been forgotten. */
    volatile @Nullable WeakReference<Object> replaced;

    Own(Object level, boolean isGiven) {
      this.level = level;
      this.isGiven = isGiven;
    }
  }

  /** Tells {@link #levelOfNewState} of a state that Lamina is making. */
  private static final ThreadLocal<@Nullable Own> making = new ThreadLocal<>();

  private final AppLogging logging;
  private final Log4jApi api;

  /** By state. It is also how loggers are found, since asking their context takes a lock. */
  private final Map<Object, Own> owns = Collections.synchronizedMap(new WeakHashMap<>());

  /** By root config and name, the levels that Log4j copied into configs that it made itself. */
  private final Map<Object, Map<String, Object>> copiedLevels =
      Collections.synchronizedMap(new WeakHashMap<>());

  public Log4jAdapter(Class<?> logger, AppLogging logging, Consumer<Class<?>> opener)
      throws ReflectiveOperationException {
    this.logging = logging;
    this.api = new Log4jApi(logger, opener);
  }

  /** Returns the level for a state whose constructor, with this last argument, is about to end. */
  public Object levelOfNewState(Object state, Object argument) throws ReflectiveOperationException {
    Own own = making.get();
    if (own == null) {
      own = new Own(api.levelOf(state), api.isLevel(argument));
    }
    Object before = api.stateOf(api.loggerOf(state));
    own.replaced = before == null ? null : new WeakReference<>(before);
    owns.put(state, own);
    WantedLevels wanted = logging.wanted();
    Object level = levelFor(state, own, wanted);
    own.checked = wanted;
    return level;
  }

  /**
   * Gives a logger its level. It is also called once Log4j has stored a new state, because a change
   * that came while that state was being made could not reach it.
   */
  public void follow(Object logger) throws ReflectiveOperationException {
    for (Object state; (state = api.stateOf(logger)) != null; ) {
      Own own = ownOf(state);
      forgetReplaced(own);
      WantedLevels wanted = logging.wanted();
      if (own.checked == wanted || levelFor(state, own, wanted).equals(api.levelOf(state))) {
        own.checked = wanted;
        return;
      }
      replace(state, own.level, own.isGiven);
    }
  }

  /**
   * Notes what the app has asked of {@code Logger.setLevel}. That method does nothing if the logger
   * has the level already, and for null it copies the parent's; either may be Lamina's level.
   */
  public void wasGiven(Object logger, @Nullable Object asked) throws ReflectiveOperationException {
    // For null, setLevel has just made the same call under the same locks.
    Object parent = asked == null ? api.parentOfLogger(logger) : null;
    for (boolean isNoted = false; !isNoted; ) {
      Object state = Objects.requireNonNull(api.stateOf(logger));
      Own own = ownOf(state);
      Object level = asked != null ? asked : inherited(state, parent);
      boolean isGiven = asked != null;
      isNoted =
          (own.level.equals(level) && own.isGiven == isGiven) || replace(state, level, isGiven);
    }
    follow(logger);
  }

  private Object inherited(Object state, @Nullable Object parent)
      throws ReflectiveOperationException {
    if (parent != null) {
      return ownOf(Objects.requireNonNull(api.stateOf(parent))).level;
    }
    // The root keeps the level that it has, which must not be Lamina's.
    return logging.wanted().of("") == null
        ? ownOf(state).level
        : api.effectiveLevelOfConfig(api.configOf(state));
  }

  /**
   * Notes that Log4j is about to make a config for a logger's appender, filter or additivity. That
   * config gets a copy of its parent's level, which is no choice of the app's.
   */
  public void needsConfig(Object configuration, Object logger) throws ReflectiveOperationException {
    String name = api.nameOfLogger(logger);
    Object nearest = api.configFor(configuration, name);
    if (!name.equals(api.nameOfConfig(nearest))) {
      Map<String, Object> none = new ConcurrentHashMap<>();
      Map<String, Object> known = copiedLevels.putIfAbsent(api.rootOfConfig(nearest), none);
      (known == null ? none : known).put(name, api.effectiveLevelOfConfig(nearest));
    }
  }

  /** Returns the config from which Spring Boot's loggers endpoint is to read a name's level. */
  public Object asShown(String name, Object config) throws ReflectiveOperationException {
    WantedLevels wanted = logging.wanted();
    LogLevel held = heldLevel(name, config, wanted);
    if (held == null) {
      return config;
    }
    return api.looseConfig(wanted.of(name) == null ? api.nameOfConfig(config) : name, held);
  }

  /** Left to the collector, old states would make each change cost more than the one before. */
  private void forgetReplaced(Own current) {
    WeakReference<Object> replaced = current.replaced;
    if (replaced != null) {
      owns.remove(replaced.get());
      current.replaced = null;
    }
  }

  private Own ownOf(Object state) throws ReflectiveOperationException {
    Own own = owns.get(state);
    if (own == null) {
      // It was made before the agent was attached.
      Object level = api.levelOf(state);
      own = new Own(level, !level.equals(api.effectiveLevelOfConfig(api.configOf(state))));
      owns.put(state, own);
    }
    return own;
  }

  private boolean replace(Object state, Object ownLevel, boolean isGiven)
      throws ReflectiveOperationException {
    Object next;
    making.set(new Own(ownLevel, isGiven));
    try {
      next = api.copyOfState(state, ownLevel);
    } finally {
      making.remove();
    }
    if (!owns.containsKey(next)) {
      throw new IllegalStateException("the constructor of a logger's state is not hooked");
    }
    return api.replaceState(state, next);
  }

  private Object levelFor(Object state, Own own, WantedLevels wanted)
      throws ReflectiveOperationException {
    if (wanted.isEmpty()) {
      return own.level;
    }
    String name = api.nameOfLogger(api.loggerOf(state));
    LogLevel held = own.isGiven ? wanted.of(name) : heldLevel(name, api.configOf(state), wanted);
    return held == null ? own.level : api.level(held);
  }

  /** Returns the level of the nearest name with a key, unless the app has set one nearer still. */
  private @Nullable LogLevel heldLevel(String name, Object nearestConfig, WantedLevels wanted)
      throws ReflectiveOperationException {
    List<String> keyed = wanted.along(name);
    if (keyed.isEmpty()) {
      return null;
    }
    String holder = keyed.get(keyed.size() - 1);
    for (Object config = nearestConfig;
        config != null && api.nameOfConfig(config).length() > holder.length();
        config = api.parentOfConfig(config)) {
      if (hasChosenLevel(config)) {
        return null;
      }
    }
    return wanted.of(holder);
  }

  private boolean hasChosenLevel(Object config) throws ReflectiveOperationException {
    Object level = api.ownLevelOfConfig(config);
    Map<String, Object> copied = copiedLevels.get(api.rootOfConfig(config));
    return level != null && (copied == null || !level.equals(copied.get(api.nameOfConfig(config))));
  }

  @Override
  public @Nullable ClassLoader loader() {
    return api.loader();
  }

  @Override
  public void apply() throws ReflectiveOperationException {
    for (Object state : owns.keySet().toArray()) {
      follow(api.loggerOf(state));
    }
  }

  @Override
  public void list(Collection<Loggers.Row> rows) throws ReflectiveOperationException {
    WantedLevels wanted = logging.wanted();
    IdentityHashMap<Object, Map<String, Object>> levelsByConfiguration = new IdentityHashMap<>();
    for (Object state : owns.keySet().toArray()) {
      Object logger = api.loggerOf(state);
      if (api.stateOf(logger) == state) {
        levelsByConfiguration
            .computeIfAbsent(api.configurationOf(state), unused -> new HashMap<>())
            .put(api.nameOfLogger(logger), api.levelOf(state));
      }
    }
    for (Map.Entry<Object, Map<String, Object>> entry : levelsByConfiguration.entrySet()) {
      Map<String, Object> levels = entry.getValue();
      addNamesWithoutLogger(entry.getKey(), levels, wanted);
      levels.forEach(
          (name, level) ->
              rows.add(
                  new Loggers.Row(
                      name.isEmpty() ? ROOT : name,
                      level.toString(),
                      api.label(),
                      wanted.of(name) != null)));
    }
  }

  /** Adds the root, the logger configs, and the loggers' ancestors that have a key. */
  private void addNamesWithoutLogger(
      Object configuration, Map<String, Object> levels, WantedLevels wanted)
      throws ReflectiveOperationException {
    Set<String> names = new HashSet<>(Set.of(""));
    for (Object name : api.configNames(configuration)) {
      names.add((String) name);
    }
    for (String logger : levels.keySet()) {
      names.addAll(wanted.along(logger));
    }
    names.removeAll(levels.keySet());
    for (String name : names) {
      Object config = api.configFor(configuration, name);
      LogLevel held = heldLevel(name, config, wanted);
      levels.put(name, held == null ? api.effectiveLevelOfConfig(config) : api.level(held));
    }
  }
}
