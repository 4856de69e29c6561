package dev.lamina.integrations.logback;

import dev.lamina.integrations.levels.AppLogging;
import dev.lamina.integrations.levels.Framework;
import dev.lamina.integrations.levels.LogLevel;
import dev.lamina.integrations.levels.WantedLevels;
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
 *
 * <p>Logback's lock order is: the context's configuration lock, a logger's monitor, its children's,
 * and then whatever a listener takes, such as the locks of {@code java.util.logging}. Each hook
 * takes at most the monitor of one logger: of a new child under its parent's, or of a logger that
 * was reset, under no other logger's.
 */
public final class LogbackAdapter implements Framework {
  public static final String LOGGER = "ch.qos.logback.classic.Logger";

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

  public LogbackAdapter(Class<?> logger, AppLogging logging) throws ReflectiveOperationException {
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
    LogLevel wanted = wantedFor(logger);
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
        askFor(logger, ownLevels.get(logger));
      } else if (wantedFor(logger) != null) {
        askFor(logger, getLevel.invoke(logger));
      }
    }
  }

  /** A reset clears the level without {@code setLevel}, and gives the root DEBUG. */
  public void wasReset(Object logger) throws ReflectiveOperationException {
    if (ownLevels.containsKey(logger) || wantedFor(logger) != null) {
      askFor(logger, nameOf(logger).isEmpty() ? levelType.getField("DEBUG").get(null) : null);
    }
  }

  /**
   * Where a logger is to inherit again, Logback tells its listeners the parent's level. The one
   * that Spring Boot installs would then pin {@code java.util.logging}'s logger to that for good.
   */
  private void askFor(Object logger, @Nullable Object own) throws ReflectiveOperationException {
    logging.returningToInherited.set(own == null ? nameOf(logger) : null);
    try {
      setLevel.invoke(logger, own);
    } finally {
      logging.returningToInherited.remove();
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

  private @Nullable LogLevel wantedFor(Object logger) throws ReflectiveOperationException {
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
