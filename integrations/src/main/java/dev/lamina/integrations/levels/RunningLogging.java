package dev.lamina.integrations.levels;

import dev.lamina.integrations.logback.LogbackAdapter;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.function.Consumer;

/** Finds logging that started before the agent did, without starting any. */
final class RunningLogging {
  /** The value of SLF4J's state, in 1.7 and in 2, once it has its provider. */
  private static final int SLF4J_STARTED = 3;

  private RunningLogging() {}

  static void discover(
      Class<?> loaded, AppLogging logging, Instrumentation jvm, Consumer<Class<?>> opener)
      throws ReflectiveOperationException {
    switch (loaded.getName()) {
      case "org.slf4j.LoggerFactory" -> behindSlf4j(loaded, logging, opener);
      case "org.apache.logging.log4j.LogManager" -> behindLog4jApi(loaded, logging);
      // Loaded only once the manager is chosen.
      case "java.util.logging.LogManager$RootLogger" -> logging.jul().discover(jvm);
      default -> {}
    }
  }

  private static void behindSlf4j(Class<?> factory, AppLogging logging, Consumer<Class<?>> opener)
      throws ReflectiveOperationException {
    opener.accept(factory);
    Field state;
    try {
      state = factory.getDeclaredField("INITIALIZATION_STATE");
    } catch (NoSuchFieldException lookalike) {
      return;
    }
    state.setAccessible(true);
    Object context =
        state.getInt(null) == SLF4J_STARTED
            ? factory.getMethod("getILoggerFactory").invoke(null)
            : null;
    if (context != null && context.getClass().getName().equals(LogbackAdapter.LOGGER + "Context")) {
      for (Object logger : (Collection<?>) call(context, "getLoggerList")) {
        logging.logback(logger).follow(logger);
      }
    }
  }

  private static void behindLog4jApi(Class<?> manager, AppLogging logging)
      throws ReflectiveOperationException {
    Object factory = manager.getMethod("getFactory").invoke(null);
    if (factory.getClass().getName().endsWith(".core.impl.Log4jContextFactory")) {
      for (Object context :
          (Collection<?>) call(call(factory, "getSelector"), "getLoggerContexts")) {
        for (Object logger : ((Collection<?>) call(context, "getLoggers")).toArray()) {
          logging.log4j(logger).follow(logger);
        }
      }
    }
  }

  private static Object call(Object target, String method) throws ReflectiveOperationException {
    return target.getClass().getMethod(method).invoke(target);
  }
}
