package dev.lamina.runtime.internal.watch;

import dev.lamina.runtime.internal.text.Log;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The thread that waits for file events. One check may share it, which saves an idle agent a
 * thread. It never takes the committer's lock, so that check runs even while a reload is stuck.
 */
public final class EventThread extends Worker {
  /** The death of the JDK's own watcher thread gives no event, and has to be looked for. */
  private static final long LONGEST_WAIT = 1_000_000_000L;

  /** Something quick that is done again and again. */
  public interface Check {
    /** Returns how many nanoseconds are to pass before the next run. */
    long pause();

    void run();
  }

  private final @Nullable BiConsumer<Thread, Thread.UncaughtExceptionHandler> handlerSetter;
  private volatile @Nullable FileEvents<?> events;
  private volatile @Nullable Check check;
  private volatile String name = "lamina-watcher";
  private long checkedAt = System.nanoTime();
  private @Nullable Thread thread;

  /** Takes a way to give a handler to a thread that ignores the usual one, if there is any. */
  public EventThread(
      Log log, @Nullable BiConsumer<Thread, Thread.UncaughtExceptionHandler> handlerSetter) {
    super("waiting for file events and operators", log);
    this.handlerSetter = handlerSetter;
  }

  /** Keeps the death of the JDK's thread that feeds this one from the app's default handler. */
  void shield(Thread jdkThread) {
    Thread.UncaughtExceptionHandler handler = Threads.keepFailuresFromTheApp(jdkThread);
    if (handlerSetter != null && jdkThread.getUncaughtExceptionHandler() != handler) {
      handlerSetter.accept(jdkThread, handler);
    }
  }

  /**
   * Runs a check from now on.
   *
   * @param threadName what the thread is called from now on
   */
  public void repeat(String threadName, Check repeated) {
    name = threadName;
    check = repeated;
    start();
  }

  /** Makes the thread ask the check for its pause again. */
  public synchronized void wakeUp() {
    if (thread != null) {
      // Nothing else ends a wait for file events.
      thread.interrupt();
    }
  }

  void drain(FileEvents<?> source) {
    events = source;
    start();
  }

  private synchronized void start() {
    if (thread == null) {
      Thread started = Threads.daemon(name, this);
      started.start();
      thread = started;
    } else {
      LockSupport.unpark(thread);
    }
  }

  @Override
  protected boolean step() {
    Check due = check;
    FileEvents<?> source = events;
    long now = System.nanoTime();
    long wait = due == null ? LONGEST_WAIT : checkedAt + due.pause() - now;
    if (due != null && wait <= 0) {
      // The time moves on first, so that a check that keeps failing leaves room for the events.
      checkedAt = now;
      // The system learns of a new name only from the thread itself.
      if (!Thread.currentThread().getName().equals(name)) {
        Thread.currentThread().setName(name);
      }
      due.run();
    } else if (source == null) {
      LockSupport.parkNanos(wait);
      boolean unused = Thread.interrupted();
    } else if (!source.dispatchNext(wait)) {
      events = null;
    }
    return hasWork();
  }

  private synchronized boolean hasWork() {
    thread = events == null && check == null ? null : thread;
    return thread != null;
  }
}
