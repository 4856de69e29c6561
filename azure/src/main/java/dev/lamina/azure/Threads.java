package dev.lamina.azure;

import com.azure.core.util.SharedExecutorService;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Makes this extension's threads. The JDK's client starts its own in the same group. */
final class Threads {
  private static final int SHARED_THREADS = 16;

  private static final ThreadGroup GROUP =
      new ThreadGroup("lamina-azure") {
        @Override
        public void uncaughtException(Thread lost, Throwable thrown) {
          // A lost thread is replaced, and a lost request is reported by whoever waits for it. The
          // app's own handler might end the JVM, or print a response with a secret in it.
        }
      };

  static {
    // The SDK's own pool comes with a shutdown hook that waits for up to five seconds. The SDK is
    // renamed in our jar, so this does not touch the app's copy.
    var shared = new ScheduledThreadPoolExecutor(SHARED_THREADS, Threads::daemon);
    shared.setKeepAliveTime(2, TimeUnit.SECONDS);
    shared.allowCoreThreadTimeOut(true);
    shared.setRemoveOnCancelPolicy(true);
    SharedExecutorService.getInstance().setExecutorService(shared);
  }

  private Threads() {}

  static Thread daemon(Runnable task) {
    Thread thread = new Thread(GROUP, task, "lamina-azure", 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(Threads.class.getClassLoader());
    return thread;
  }

  /** Returns the living selector threads of the HTTP clients that our threads have built. */
  static Set<Thread> selectors() {
    Thread[] threads = new Thread[GROUP.activeCount() + 100];
    Set<Thread> selectors =
        new HashSet<>(Arrays.asList(threads).subList(0, GROUP.enumerate(threads)));
    selectors.removeIf(thread -> !thread.getName().endsWith("-SelectorManager"));
    return selectors;
  }
}
