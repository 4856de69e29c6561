package dev.lamina.integrations.logback;

import dev.lamina.integrations.adapter.AgentServices;
import java.lang.reflect.Field;
import org.slf4j.LoggerFactory;

/**
 * Tells whether SLF4J has its provider. That takes a private field, because every public way to ask
 * would start it.
 */
final class Slf4jState {
  /** The same in SLF4J 1.7 and 2. */
  private static final int STARTED = 3;

  private Slf4jState() {}

  static boolean isStarted(AgentServices agent) {
    agent.open(LoggerFactory.class, Slf4jState.class);
    try {
      Field state = LoggerFactory.class.getDeclaredField("INITIALIZATION_STATE");
      state.setAccessible(true);
      return state.getInt(null) == STARTED;
    } catch (NoSuchFieldException lookalike) {
      return false;
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
