package dev.lamina.runtime.internal.watch;

/** Makes threads that keep neither the JVM nor any of the app's class loaders alive. */
public final class Threads {
  private Threads() {}

  /** Returns a named daemon, not yet started, that inherits nothing from the calling thread. */
  public static Thread daemon(String name, Runnable work) {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    Thread thread = new Thread(group, work, name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(Threads.class.getClassLoader());
    return thread;
  }

  /** Names an unexpected exception and where it came from. Its message may hold a secret. */
  public static String describe(Throwable thrown) {
    StackTraceElement[] trace = thrown.getStackTrace();
    return thrown.getClass().getName() + (trace.length == 0 ? "" : " at " + trace[0]);
  }
}
