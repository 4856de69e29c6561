package dev.lamina.agent.hook;

import dev.lamina.agent.logging.AppLogging;
import dev.lamina.agent.logging.LevelBinding;
import dev.lamina.agent.spring.PropertySources;
import dev.lamina.runtime.internal.live.Engine;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.watch.Threads;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Takes the calls of the hooked methods, on the app's threads. */
final class HookCalls implements BiFunction<String, Object[], @Nullable Object> {
  private final Engine engine;
  private final AppLogging logging;
  private final Set<String> failed = ConcurrentHashMap.newKeySet();

  HookCalls(Engine engine, LevelBinding levels) {
    this.engine = engine;
    this.logging = levels.logging();
  }

  @Override
  public @Nullable Object apply(String hook, Object[] values) {
    try {
      return dispatch(hook, values);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      report(hook, e);
      return values.length > 1 ? values[1] : null;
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
      case "LOG4J_SET_LEVEL" -> {
        return logging.log4j(self).filter(self, last);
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
      case "LOG4J_NEW_LOGGER" -> logging.log4j(values[1]).creates(values[1], (String) values[2]);
      case "LOG4J_UPDATE" -> logging.log4j(self).updates(self, values[1]);
      case "LOG4J_ADD_CONFIG" -> logging.log4j(self).makeRoom(self, (String) values[1]);
      case "JUL_ADD_HANDLER" -> logging.jul().addedHandler(last);
      case "JUL_LOGGER", "JUL_SYSTEM_LOGGER", "JUL_GLOBAL_LOGGER", "JUL_ANONYMOUS_LOGGER" ->
          logging.jul().follow(last);
      case "SPRING_ENVIRONMENT" -> {
        PropertySources.addTo(values[1], engine);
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
        report(type.getName(), e);
      }
    }
  }

  private void report(String what, Throwable e) {
    if (failed.add(what)) {
      Throwable cause = e instanceof InvocationTargetException call ? call.getTargetException() : e;
      String message = "a framework does not follow the configuration; please report " + what;
      engine.report(Fault.error("", "", message + ", " + Threads.describe(cause)));
    }
  }
}
