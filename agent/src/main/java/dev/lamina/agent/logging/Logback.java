package dev.lamina.agent.logging;

import dev.lamina.jmx.Loggers;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One copy of Logback. Every level that the app or a reconfiguration sets passes {@link #filter},
 * so no listener is needed, which Spring Boot would drop. A logger's own monitor, which Logback
 * holds in {@code setLevel}, guards its state here too.
 */
public final class Logback implements Framework {
  static final String LOGGER = "ch.qos.logback.classic.Logger";

  private final AppLogging logging;
  private final Class<?> levelType;
  private final Method getName;
  private final Method getLevel;
  private final Method getEffectiveLevel;
  private final Method setLevel;
  private final Set<Object> loggers =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  /** The app's own level, or null to inherit, of each logger that has one of Lamina's. */
  private final Map<Object, @Nullable Object> ownLevels =
      Collections.synchronizedMap(new WeakHashMap<>());

  Logback(Class<?> logger, AppLogging logging) throws ReflectiveOperationException {
    this.logging = logging;
    getName = logger.getMethod("getName");
    getLevel = logger.getMethod("getLevel");
    getEffectiveLevel = logger.getMethod("getEffectiveLevel");
    levelType = getLevel.getReturnType();
    setLevel = logger.getMethod("setLevel", levelType);
  }

  /** Returns the level that a logger gets when the app asks for one. */
  public @Nullable Object filter(Object logger, @Nullable Object asked)
      throws ReflectiveOperationException {
    loggers.add(logger);
    Level wanted = wantedFor(logger);
    if (asked == null && nameOf(logger).isEmpty()) {
      // Logback refuses this for the root, and the app should hear of it.
      return null;
    } else if (wanted == null) {
      ownLevels.remove(logger);
      return asked;
    }
    ownLevels.put(logger, asked);
    return levelType.getField(wanted.inLogback).get(null);
  }

  /** Gives a logger its level, now and at each change. */
  public void follow(Object logger) throws ReflectiveOperationException {
    loggers.add(logger);
    synchronized (logger) {
      // Asking again for the app's own level lets the filter decide.
      if (ownLevels.containsKey(logger)) {
        setLevel.invoke(logger, ownLevels.get(logger));
      } else if (wantedFor(logger) != null) {
        setLevel.invoke(logger, getLevel.invoke(logger));
      }
    }
  }

  /** A reset clears the level without {@code setLevel}. */
  public void wasReset(Object logger) throws ReflectiveOperationException {
    synchronized (logger) {
      ownLevels.remove(logger);
      follow(logger);
    }
  }

  @Override
  public @Nullable ClassLoader loader() {
    return getName.getDeclaringClass().getClassLoader();
  }

  @Override
  public void apply() throws ReflectiveOperationException {
    for (Object logger : loggers.toArray()) {
      follow(logger);
    }
  }

  private @Nullable Level wantedFor(Object logger) throws ReflectiveOperationException {
    WantedLevels wanted = logging.wanted();
    return wanted == WantedLevels.NONE ? null : wanted.of(nameOf(logger));
  }

  private String nameOf(Object logger) throws ReflectiveOperationException {
    String name = (String) getName.invoke(logger);
    return name.equals(ROOT) ? "" : name;
  }

  @Override
  public void list(Collection<Loggers.Row> rows) throws ReflectiveOperationException {
    for (Object logger : loggers.toArray()) {
      String name = (String) getName.invoke(logger);
      String level = getEffectiveLevel.invoke(logger).toString();
      rows.add(new Loggers.Row(name, level, "Logback", ownLevels.containsKey(logger)));
    }
  }
}
