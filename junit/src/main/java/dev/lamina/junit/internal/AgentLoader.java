package dev.lamina.junit.internal;

import dev.lamina.boot.Entry;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URISyntaxException;
import java.util.Map;
import java.util.function.Function;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.jspecify.annotations.Nullable;

/** Loads the agent into this JVM, unless it runs already. */
public final class AgentLoader {

  private AgentLoader() {}

  /**
   * Loads it if need be. Returns {@code Bridge.tests}, which is null if the agent is turned off.
   */
  public static synchronized @Nullable Function<Map<String, String>, Object> hook() {
    if (hookOfRunningAgent() == null) {
      try {
        Entry.startForTests(ByteBuddyAgent.install());
      } catch (InvocationTargetException e) {
        throw new IllegalStateException(
            e.getTargetException().getMessage(), e.getTargetException());
      } catch (IOException | ReflectiveOperationException | URISyntaxException e) {
        throw new IllegalStateException(
            "Lamina can't be loaded; run the tests with -javaagent:lamina.jar", e);
      }
    }
    return hookOfRunningAgent();
  }

  /** The tests may have a copy of the agent's classes in a loader of their own. */
  @SuppressWarnings("unchecked")
  private static @Nullable Function<Map<String, String>, Object> hookOfRunningAgent() {
    try {
      return (Function<Map<String, String>, Object>)
          Class.forName("dev.lamina.boot.Bridge", true, ClassLoader.getSystemClassLoader())
              .getField("tests")
              .get(null);
    } catch (ReflectiveOperationException noAgent) {
      return null;
    }
  }
}
