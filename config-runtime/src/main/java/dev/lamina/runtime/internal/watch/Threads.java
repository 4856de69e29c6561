package dev.lamina.runtime.internal.watch;

import java.security.AccessController;
import java.security.PrivilegedAction;

/** Makes threads that keep neither the JVM nor any of the app's class loaders alive. */
public final class Threads implements Thread.UncaughtExceptionHandler {
  private Threads() {}

  /** Returns a named daemon, not yet started, that inherits nothing from the calling thread. */
  @SuppressWarnings("removal")
  public static Thread daemon(String name, Runnable work) {
    // Before Java 24, a thread keeps the protection domains of its maker's stack. They would limit
    // it under a security manager, also one that is installed later, and they pin their loaders.
    return AccessController.doPrivileged(
        new PrivilegedAction<>() {
          @Override
          public Thread run() {
            Thread thread = new Thread(topGroup(), work, name, 0, false);
            thread.setDaemon(true);
            thread.setContextClassLoader(Threads.class.getClassLoader());
            keepFailuresFromTheApp(thread);
            return thread;
          }
        });
  }

  static ThreadGroup topGroup() {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    return group;
  }

  /** Many servers have a default handler that ends the JVM when any thread dies. */
  static Thread.UncaughtExceptionHandler keepFailuresFromTheApp(Thread thread) {
    Threads handler = new Threads();
    thread.setUncaughtExceptionHandler(handler);
    return handler;
  }

  @Override
  public void uncaughtException(Thread thread, Throwable thrown) {
    try {
      if (!(thrown instanceof OutOfMemoryError)) {
        System.err.println(
            "lamina: internal error in %s, please report it: %s"
                .formatted(thread.getName(), StackTraces.describe(thrown)));
      }
    } catch (Throwable noMemory) {
      // The JVM would print that this handler has failed, which helps nobody.
    }
  }
}
