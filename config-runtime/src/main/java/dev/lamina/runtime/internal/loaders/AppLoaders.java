package dev.lamina.runtime.internal.loaders;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the app's class loaders.
 *
 * @param main the one in which providers are found, and that serves where no other is known
 * @param stopped tells a loader whose app has been undeployed, if that can be told
 */
public record AppLoaders(ClassLoader main, @Nullable Predicate<ClassLoader> stopped) {
  public boolean isStopped(@Nullable ClassLoader loader) {
    return stopped != null && loader != null && stopped.test(loader);
  }
}
