package dev.lamina.demo;

import dev.lamina.Default;
import dev.lamina.Description;
import dev.lamina.Live;
import dev.lamina.Setting;
import dev.lamina.Subscription;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Positive;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * The threads that answer requests. A pool can't be swapped like a value, so a listener resizes it.
 */
final class Workers implements Executor, AutoCloseable {
  @Description("The threads that answer requests")
  record Size(
      @Description("How many requests are answered at once") @Min(1) @Max(200) @Default("4")
          int threads,
      @Description("How long a thread without work stays") @Positive @Default("1m")
          Duration idle) {}

  @Setting("workers")
  @SuppressWarnings("NullAway.Init") // The agent sets it, before the constructor runs.
  private Live<Size> size;

  private final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(1, 1, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>());
  private final Subscription resizing;

  Workers() {
    pool.allowCoreThreadTimeOut(true);
    resizing = size.follow(this::resize);
  }

  /** The pool refuses a core size above its maximum, even for a moment. */
  private void resize(Size wanted) {
    pool.setMaximumPoolSize(Math.max(wanted.threads(), pool.getCorePoolSize()));
    pool.setCorePoolSize(wanted.threads());
    pool.setMaximumPoolSize(wanted.threads());
    pool.setKeepAliveTime(wanted.idle().toNanos(), TimeUnit.NANOSECONDS);
  }

  int threads() {
    return pool.getCorePoolSize();
  }

  @Override
  public void execute(Runnable request) {
    pool.execute(request);
  }

  @Override
  public void close() {
    resizing.close();
    pool.shutdown();
  }
}
