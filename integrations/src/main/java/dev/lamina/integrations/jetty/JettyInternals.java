package dev.lamina.integrations.jetty;

import dev.lamina.integrations.adapter.AgentServices;
import java.lang.reflect.Field;
import org.eclipse.jetty.logging.JettyLevel;
import org.eclipse.jetty.logging.JettyLogger;
import org.eclipse.jetty.logging.JettyLoggerConfiguration;
import org.eclipse.jetty.logging.JettyLoggerFactory;
import org.jspecify.annotations.Nullable;

/** What Jetty's logging keeps in private fields. */
final class JettyInternals {
  private final Field level;
  private final Field factory;
  private final Field configuration;

  JettyInternals(AgentServices agent) throws NoSuchFieldException {
    agent.open(JettyLogger.class, JettyInternals.class);
    level = opened(JettyLogger.class, "level");
    factory = opened(JettyLogger.class, "factory");
    configuration = opened(JettyLoggerFactory.class, "configuration");
  }

  private static Field opened(Class<?> owner, String name) throws NoSuchFieldException {
    Field field = owner.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }

  /** Unlike {@code setLevel}, this leaves the loggers below it as they are. */
  void store(JettyLogger logger, @Nullable JettyLevel value) {
    try {
      level.set(logger, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns null for a logger that the app has constructed without a factory. */
  @Nullable JettyLoggerConfiguration configurationOf(JettyLogger logger) {
    try {
      Object owner = factory.get(logger);
      return owner == null ? null : (JettyLoggerConfiguration) configuration.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
