package dev.lamina;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The way to the configuration that the agent loaded. */
public final class Lamina {
  private static volatile @Nullable Config config;

  private Lamina() {}

  /**
   * Returns the configuration of this JVM. It follows reloads and overrides.
   *
   * @throws IllegalStateException if the agent is not running
   */
  public static Config config() {
    Config known = config;
    if (known == null) {
      known = askAgent();
      config = known;
    }
    return known;
  }

  // Only JDK types cross here, because this may be a web app's own copy of the API.
  @SuppressWarnings("unchecked")
  private static Config askAgent() {
    Object provider;
    try {
      provider =
          Class.forName("dev.lamina.boot.Bridge", true, ClassLoader.getSystemClassLoader())
              .getField("config")
              .get(null);
    } catch (ReflectiveOperationException noAgent) {
      provider = null;
    }
    if (provider == null) {
      throw new IllegalStateException(
          "The Lamina agent is not running. Start the JVM with -javaagent:lamina.jar, or put"
              + " Launcher-Agent-Class: dev.lamina.boot.Launcher into the app's manifest. If one"
              + " of them is there, look for enabled=false, or a runtime without java.instrument."
              + " In a unit test, use ConfigBuilder.of(map) from lamina-config-runtime instead.");
    }
    return (Config) ((Function<Class<?>, Object>) provider).apply(Config.class);
  }
}
