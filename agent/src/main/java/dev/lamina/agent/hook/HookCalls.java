package dev.lamina.agent.hook;

import dev.lamina.agent.security.Privileges;
import dev.lamina.integrations.levels.AppLogging;
import dev.lamina.integrations.levels.LevelBinding;
import dev.lamina.integrations.spring.SpringAdapter;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Takes the calls of the hooked methods, on the app's threads. */
final class HookCalls implements BiFunction<String, Object[], @Nullable Object> {
  private final Engine engine;
  private final LevelBinding levels;
  private final AppLogging logging;
  private final Set<String> failed = ConcurrentHashMap.newKeySet();

  HookCalls(Engine engine, LevelBinding levels) {
    this.engine = engine;
    this.levels = levels;
    this.logging = levels.logging();
  }

  @Override
  public @Nullable Object apply(String hook, Object[] values) {
    return Privileges.areNeeded()
        ? Privileges.<@Nullable Object>get(() -> applyOrReport(hook, values))
        : applyOrReport(hook, values);
  }

  private @Nullable Object applyOrReport(String hook, Object[] values) {
    try {
      return dispatch(hook, values);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      report(hook, hook.equals("SPRING_ENVIRONMENT"), e);
      return values[values.length - 1];
    }
  }

  /** By name, because a lookup of the constant would need reflection on each start. */
  private @Nullable Object dispatch(String hook, Object[] values)
      throws ReflectiveOperationException {
    Object self = values[0];
    Object last = values[values.length - 1];
    switch (hook) {
      case "LOGBACK_SET_LEVEL" -> {
        return logging.logback(self).filter(self, last);
      }
      case "LOG4J_NEW_STATE" -> {
        // The first argument of an inner class's constructor is the outer object, the logger.
        return logging.log4j(values[1]).levelOfNewState(self, last);
      }
      case "SPRING_SHOWS_LOG4J" -> {
        return last == null ? null : logging.log4j(last).asShown((String) values[1], last);
      }
      case "JUL_SET_LEVEL" -> {
        // JBoss's logger passes the filtered level on to its superclass, which must not filter
        // again.
        return self.getClass().getName().equals("org.jboss.logmanager.Logger")
            ? last
            : logging.jul().filter(self, last);
      }
      case "JBOSS_SET_LEVEL" -> {
        return logging.jul().filter(self, last);
      }
      case "LOGBACK_NEW_LOGGER" -> logging.logback(self).follow(last);
      case "LOGBACK_RESET" -> logging.logback(self).wasReset(self);
      case "LOG4J_NEW_LOGGER", "LOG4J_UPDATE" -> logging.log4j(self).follow(self);
      case "LOG4J_SET_LEVEL" -> logging.log4j(self).wasGiven(self, last);
      case "LOG4J_ADD_APPENDER", "LOG4J_ADD_FILTER", "LOG4J_SET_ADDITIVE" ->
          logging.log4j(values[1]).needsConfig(self, values[1]);
      case "JUL_ADD_HANDLER" -> logging.jul().addedHandler(last);
      case "JUL_LOGGER", "JUL_SYSTEM_LOGGER", "JUL_GLOBAL_LOGGER", "JUL_ANONYMOUS_LOGGER" ->
          logging.jul().follow(last);
      case "SPRING_ENVIRONMENT" -> {
        // Spring holds no lock here, and the property sources take none when they are read.
        SpringAdapter.addTo(values[1], engine);
        logging.leaveItsOwnKeysToSpring();
      }
      default -> throw new IllegalArgumentException(hook);
    }
    return null;
  }

  /** Finds the logging that started before its classes were hooked. */
  void catchUp(Class<?>[] loaded, Instrumentation jvm) {
    for (Class<?> type : loaded) {
      try {
        if (type.getName().equals(FrameworkHooks.SPRING_APPLICATION.replace('/', '.'))) {
          logging.leaveItsOwnKeysToSpring();
        }
        logging.discover(type, jvm);
      } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
        report(type.getName(), false, e);
      }
    }
  }

  /** Shows that a hook failed. Spring's matters to every key, the others only to levels. */
  void report(String what, boolean isSprings, Throwable e) {
    if (!failed.add(what)) {
      return;
    }
    Throwable cause = e;
    while (cause.getCause() != null
        && (cause instanceof InvocationTargetException || cause instanceof IllegalStateException)) {
      cause = cause.getCause();
    }
    String effect =
        isSprings
            ? "Spring Boot does NOT see the configuration"
            : "a logging framework does NOT follow the levels, and may be of an unknown version";
    Fault fault =
        Fault.error(
            "", "", effect + "; please report " + what + ", " + StackTraces.describe(cause));
    if (isSprings) {
      engine.report(fault);
    } else {
      levels.failed(fault);
      engine.bindings().noteState(levels);
      // Printing takes the lock of stderr, which must not be waited for under a framework's.
      engine.scheduler().at(0, engine::logProblems);
    }
  }
}
