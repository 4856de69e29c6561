package dev.lamina.runtime.internal.store;

import java.util.concurrent.ThreadFactory;

/** Makes threads that neither keep the JVM alive nor hold on to anything of their creator's. */
public record Daemons(String name, ClassLoader contextLoader) implements ThreadFactory {
  public Daemons(String name) {
    this(name, Daemons.class.getClassLoader());
  }

  @Override
  public Thread newThread(Runnable task) {
    Thread thread = new Thread(null, task, name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(contextLoader);
    return thread;
  }
}
