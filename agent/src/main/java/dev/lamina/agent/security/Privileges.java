package dev.lamina.agent.security;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.security.PrivilegedActionException;
import java.security.PrivilegedExceptionAction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the agent's code with the agent's permissions, whoever has called it. Code of the app that
 * it calls in turn, such as a constructor, still has no more than its own.
 */
@SuppressWarnings("removal")
public final class Privileges {
  private Privileges() {}

  /** Callers ask this first, so that without a security manager they make no lambda. */
  public static boolean areNeeded() {
    return System.getSecurityManager() != null;
  }

  public static <T extends @Nullable Object> T get(Supplier<T> work) {
    return AccessController.doPrivileged((PrivilegedAction<T>) work::get);
  }

  /** Does work that calls a method by reflection, and throws what that method throws. */
  public static @Nullable Object invoke(PrivilegedExceptionAction<@Nullable Object> work)
      throws Throwable {
    try {
      return AccessController.doPrivileged(work);
    } catch (PrivilegedActionException e) {
      throw e.getException() instanceof InvocationTargetException call
          ? call.getTargetException()
          : e.getException();
    }
  }

  /** Makes an object, and returns one with the same interfaces whose every call is privileged. */
  public static Object proxy(Supplier<Object> maker) {
    return get(
        () -> {
          Object target = maker.get();
          return Proxy.newProxyInstance(
              Privileges.class.getClassLoader(),
              target.getClass().getInterfaces(),
              (proxy, method, arguments) -> invoke(() -> method.invoke(target, arguments)));
        });
  }
}
