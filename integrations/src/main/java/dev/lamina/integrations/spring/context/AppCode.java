package dev.lamina.integrations.spring.context;

import dev.lamina.runtime.internal.loaders.ContextLoader;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.watch.Threads;
import java.lang.ref.WeakReference;
import java.lang.reflect.UndeclaredThrowableException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * Runs the app's code, such as a setter or a property source, so that it can't hold Lamina up. The
 * work runs on a thread of its own, with the beans' class loader as context loader. Its caller
 * stops waiting when one piece of the app's code has overrun the deadline.
 */
public final class AppCode {
  /** Stands for a context's property sources, as the subject of a call. */
  public static final String SOURCES = "a property source of the app's";

  private static final ThreadLocal<@Nullable Job> CURRENT = new ThreadLocal<>();

  /** A thread ends when it is idle, since the app's code may have left things in its locals. */
  private static final Executor THREADS =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          1,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          work -> Threads.daemon("lamina-spring", work));

  /** The app's code has not returned. The message is Lamina's own. */
  public static final class Hangs extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Hangs(String message) {
      super(message, null, false, false);
    }
  }

  /** Ends work that nobody waits for any longer. It is an error, so that no step catches it. */
  private static final class Abandoned extends Error {
    private static final long serialVersionUID = 1L;
  }

  private record Call(Object subject, String name, long startedAt) {}

  /** One piece of work. Its monitor guards the fields. */
  private static final class Job {
    @Nullable Call call;
    boolean isAbandoned;
  }

  private final Duration deadline;
  private final WeakReference<@Nullable ClassLoader> loader;

  /** The names of the subjects whose calls have overrun the deadline, until they return. */
  private final Map<Object, String> hanging = new ConcurrentHashMap<>();

  public AppCode(@Nullable ClassLoader loader, Duration deadline) {
    this.loader = new WeakReference<>(loader);
    this.deadline = deadline;
  }

  /**
   * Runs a piece of the app's code. Whatever that throws comes as a {@code RuntimeException}.
   *
   * @param subject while one call for it hangs, further ones fail at once and take no thread
   * @param name how the subject is called in a message
   */
  public <T extends @Nullable Object> T call(Object subject, String name, Supplier<T> code) {
    Job job = CURRENT.get();
    if (job == null) {
      return run(() -> call(subject, name, code));
    } else if (hanging.containsKey(subject)) {
      throw new Hangs(messageOf(name));
    }
    Call outer = enter(job, new Call(subject, name, System.nanoTime()));
    try {
      return code.get();
    } catch (Abandoned | OutOfMemoryError e) {
      throw e;
    } catch (Error e) {
      throw new UndeclaredThrowableException(e);
    } finally {
      Call unused = enter(job, outer);
    }
  }

  private static @Nullable Call enter(Job job, @Nullable Call call) {
    synchronized (job) {
      if (job.isAbandoned) {
        throw new Abandoned();
      }
      Call outer = job.call;
      job.call = call;
      return outer;
    }
  }

  /**
   * Runs Lamina's own work, which makes any number of {@link #call}s and then needs only one thread
   * for them all. If one of them hangs, the rest of the work is never done.
   */
  public <T extends @Nullable Object> T run(Supplier<T> work) {
    if (CURRENT.get() != null) {
      return work.get();
    }
    Job job = new Job();
    FutureTask<T> task = new FutureTask<>(() -> perform(job, work));
    THREADS.execute(task);
    boolean isInterrupted = false;
    try {
      while (true) {
        try {
          return task.get(deadline.toNanos() / 20, TimeUnit.NANOSECONDS);
        } catch (TimeoutException notYet) {
          abandonIfOverdue(job);
        } catch (InterruptedException e) {
          isInterrupted = true;
        } catch (ExecutionException e) {
          ReflectionUtils.rethrowRuntimeException(Objects.requireNonNull(e.getCause()));
        }
      }
    } finally {
      if (isInterrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private <T extends @Nullable Object> T perform(Job job, Supplier<T> work) {
    ClassLoader own = ContextLoader.swap(loader.get());
    CURRENT.set(job);
    try {
      return work.get();
    } finally {
      CURRENT.remove();
      ContextLoader.swap(own);
      synchronized (job) {
        if (job.isAbandoned) {
          hanging.remove(Objects.requireNonNull(job.call).subject);
        }
      }
    }
  }

  private void abandonIfOverdue(Job job) {
    synchronized (job) {
      Call call = job.call;
      if (call != null && System.nanoTime() - call.startedAt > deadline.toNanos()) {
        job.isAbandoned = true;
        hanging.put(call.subject, call.name);
        throw new Hangs(messageOf(call.name));
      }
    }
  }

  private String messageOf(String name) {
    return "%s has not returned within %ds; a thread dump shows where lamina-spring waits"
        .formatted(name, deadline.toSeconds());
  }

  public boolean isHanging() {
    return !hanging.isEmpty();
  }

  /** Returns a problem for each call that hangs now. */
  public List<Fault> problems() {
    return hanging.values().stream().map(name -> Fault.error("", "", messageOf(name))).toList();
  }
}
