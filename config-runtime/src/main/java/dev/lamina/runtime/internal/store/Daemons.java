package dev.lamina.runtime.internal.store;

import dev.lamina.runtime.internal.watch.Threads;
import java.util.concurrent.ThreadFactory;

/** Makes the threads of a store's client. */
public record Daemons(String name, ClassLoader contextLoader) implements ThreadFactory {
  public Daemons(String name) {
    this(name, Daemons.class.getClassLoader());
  }

  @Override
  public Thread newThread(Runnable task) {
    Thread thread = Threads.daemon(name, task);
    thread.setContextClassLoader(contextLoader);
    return thread;
  }
}
