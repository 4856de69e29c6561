package dev.lamina.runtime.internal.watch;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A watch service that can't hang its callers. The JDK's own has a thread that dies if an event
 * comes while the heap is full. From then on no event arrives, and registering, cancelling and
 * closing wait for that thread for ever, deaf to interrupts. So those calls are made on a thread
 * that can be given up.
 */
final class GuardedWatchService {
  private static final String JDK_THREAD = "FileSystemWatchService";
  private static final long LOOK_MILLIS = 50;
  private static final int MOST_LOOKS = 200;

  /** Whether this system's services have shown to have a thread of that name. */
  private static boolean isThreadKnown;

  final WatchService service;

  /** Null on a system where it has another name. Then only a call that hangs shows its death. */
  private final @Nullable Thread jdkThread;

  private volatile boolean hasHung;

  private GuardedWatchService(WatchService service, @Nullable Thread jdkThread) {
    this.service = service;
    this.jdkThread = jdkThread;
  }

  /** Finds the service's thread as the one of that name that was not there before. */
  static synchronized GuardedWatchService open(EventThread reader) throws IOException {
    List<Thread> before = jdkThreads();
    WatchService service = FileSystems.getDefault().newWatchService();
    List<Thread> added = jdkThreads();
    added.removeAll(before);
    Thread own = added.size() == 1 ? added.get(0) : null;
    if (own != null) {
      reader.shield(own);
    }
    GuardedWatchService opened = new GuardedWatchService(service, own);
    // While the heap is full, the new thread can be dead before it is seen.
    opened.hasHung = isThreadKnown && added.isEmpty();
    isThreadKnown |= own != null;
    return opened;
  }

  private static List<Thread> jdkThreads() {
    ThreadGroup group = Threads.topGroup();
    Thread[] threads = new Thread[group.activeCount() + 16];
    int count = group.enumerate(threads, true);
    List<Thread> named = new ArrayList<>(Arrays.asList(threads).subList(0, count));
    named.removeIf(thread -> !thread.getName().equals(JDK_THREAD));
    return named;
  }

  boolean isAlive() {
    return !hasHung && (jdkThread == null || jdkThread.isAlive());
  }

  /** Runs work that uses the service. Returns its answer, or true if that did not come. */
  boolean call(BooleanSupplier work) {
    if (!isAlive()) {
      return true;
    }
    FutureTask<Boolean> answer = new FutureTask<>(work::getAsBoolean);
    Thread caller = Threads.daemon("lamina-watch-call", answer);
    caller.start();
    try {
      for (int looks = 0; looks < MOST_LOOKS && isAlive(); looks++) {
        try {
          return answer.get(LOOK_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException notYet) {
          // Then the JDK's thread is looked at again.
        } catch (InterruptedException e) {
          // The work goes on by itself.
          Thread.currentThread().interrupt();
          return true;
        }
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException(e.getCause());
    }
    hasHung = true;
    return true;
  }

  void close() {
    boolean unused = call(this::closeService);
  }

  private boolean closeService() {
    try {
      service.close();
      return true;
    } catch (IOException e) {
      // Nothing more can be done for its descriptor.
      return false;
    }
  }
}
