package dev.lamina.integrations.adapter;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works with one copy of a framework. An implementation is public, with a public constructor that
 * takes {@link AgentServices}. Two threads may each construct one, and then only one is used.
 *
 * <p>The adapter and the rest of its package are defined by a loader that sees that copy. Whatever
 * holds one of their objects keeps the app's class loader alive, so the agent may hold them only
 * weakly. The framework's registered classes hold the adapter itself.
 *
 * <p>Under a security manager both methods are called with the agent's permissions. An object that
 * the adapter hands to the framework is called with the app's. What either method throws goes to
 * {@link Integration#report}, and never to the app.
 */
public interface Adapter {
  /**
   * Takes the call of a hook, on the app's thread and under whatever locks that holds. Returns the
   * answer, or null for a hook that uses none.
   */
  @Nullable Object onHook(HookCall call);

  /**
   * Finds what was running before the agent started, without starting anything. It is called once,
   * after the hooks are in place, and gets all classes that the JVM had loaded.
   */
  void catchUp(List<Class<?>> loaded);
}
