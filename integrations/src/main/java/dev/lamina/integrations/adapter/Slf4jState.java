package dev.lamina.integrations.adapter;

import java.lang.invoke.MethodHandles;

/**
 * Tells whether SLF4J has its provider. That takes a private field, because every public way to ask
 * would start it.
 */
public final class Slf4jState {
  /** The same in SLF4J 1.7 and 2. */
  private static final int STARTED = 3;

  private Slf4jState() {}

  /**
   * Reads the field with an adapter's own rights, so that SLF4J is opened to that adapter alone.
   */
  public static boolean isStarted(
      Class<?> loggerFactory, MethodHandles.Lookup adapter, AgentServices agent) {
    agent.open(loggerFactory, adapter.lookupClass());
    try {
      MethodHandles.Lookup inside = MethodHandles.privateLookupIn(loggerFactory, adapter);
      return (int)
              inside
                  .findStaticVarHandle(loggerFactory, "INITIALIZATION_STATE", int.class)
                  .getVolatile()
          == STARTED;
    } catch (NoSuchFieldException lookalike) {
      return false;
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
