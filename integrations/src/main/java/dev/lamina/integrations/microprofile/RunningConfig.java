package dev.lamina.integrations.microprofile;

import dev.lamina.runtime.internal.loaders.ContextLoader;
import io.smallrye.config.SmallRyeConfig;
import java.util.function.Supplier;

/**
 * A config that the app uses. It keeps that app alive, and so is never stored.
 *
 * @param loader the context class loader under which the app has it
 */
record RunningConfig(SmallRyeConfig config, ClassLoader loader) {
  /** Returns what tells it from the other configs, such as the name of a deployment. */
  String name() {
    String name = loader.getName();
    return name != null
        ? name
        : loader.getClass().getSimpleName()
            + "@"
            + Integer.toHexString(System.identityHashCode(loader));
  }

  /**
   * Runs the app's sources and interceptors. Under another context class loader, one that calls
   * {@code ConfigProvider.getConfig()} would create a config.
   */
  <T> T underItsLoader(Supplier<T> work) {
    ClassLoader before = ContextLoader.swap(loader);
    try {
      return work.get();
    } finally {
      ContextLoader.swap(before);
    }
  }
}
