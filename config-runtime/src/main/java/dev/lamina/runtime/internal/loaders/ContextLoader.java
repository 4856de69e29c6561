package dev.lamina.runtime.internal.loaders;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * The context class loader for a piece of the app's code, on whichever thread that later runs. It
 * is the one that the app had when it handed the code over, and is held weakly.
 */
public final class ContextLoader {
  private final WeakReference<@Nullable ClassLoader> given =
      new WeakReference<>(Thread.currentThread().getContextClassLoader());

  /**
   * Chooses the loader.
   *
   * @param owner the loader of the code's class, which serves if the given one can't see that class
   */
  public ClassLoader choose(@Nullable ClassLoader owner, AppLoaders loaders) {
    ClassLoader app = loaders.main();
    ClassLoader loader = given.get();
    if (loader != null
        && loader != ContextLoader.class.getClassLoader()
        && !loaders.isStopped(loader)
        && !isBelow(owner, loader)) {
      return loader;
    }
    return owner == null || isBelow(app, owner) ? app : owner;
  }

  private static boolean isBelow(@Nullable ClassLoader child, ClassLoader ancestor) {
    for (ClassLoader step = child; step != null; step = step.getParent()) {
      if (step.getParent() == ancestor) {
        return true;
      }
    }
    return false;
  }

  /** Gives this thread a loader, and returns the one to give back afterwards. */
  public static @Nullable ClassLoader swap(@Nullable ClassLoader loader) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    if (before != loader) {
      thread.setContextClassLoader(loader);
    }
    return before;
  }
}
