package dev.lamina.integrations.adapter;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Collection;
import java.util.List;

/**
 * Finds the contexts that Spring Boot started before the agent came. Its shutdown hook holds them,
 * unless the app has turned that off or is a WAR.
 */
public final class BootShutdownHook {
  private BootShutdownHook() {}

  /**
   * Reads the fields with an adapter's own rights, so that Boot is opened to that adapter alone.
   */
  public static <T> List<T> contexts(
      Class<?> springApplication,
      Class<T> contextType,
      MethodHandles.Lookup adapter,
      AgentServices agent) {
    agent.open(springApplication, adapter.lookupClass());
    try {
      return heldBy(field(springApplication, "shutdownHook", adapter).get(), contextType, adapter);
    } catch (NoSuchFieldException ofAnOlderBoot) {
      return List.of();
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static <T> List<T> heldBy(Object hook, Class<T> contextType, MethodHandles.Lookup adapter)
      throws NoSuchFieldException, IllegalAccessException {
    Collection<?> held = (Collection<?>) field(hook.getClass(), "contexts", adapter).get(hook);
    // This is the lock under which the hook changes the set.
    synchronized (hook.getClass()) {
      return held.stream().map(contextType::cast).toList();
    }
  }

  private static VarHandle field(Class<?> owner, String name, MethodHandles.Lookup adapter)
      throws NoSuchFieldException, IllegalAccessException {
    return MethodHandles.privateLookupIn(owner, adapter)
        .unreflectVarHandle(owner.getDeclaredField(name));
  }
}
