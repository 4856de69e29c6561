package dev.lamina.integrations.spring.context;

import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/** One application context. It is held weakly, so that one which the app drops can be collected. */
public final class AppContext {
  private static final Duration DEADLINE = Duration.ofSeconds(10);
  private static final boolean HAS_BOOT =
      ClassUtils.isPresent(
          "org.springframework.boot.SpringApplication", AppContext.class.getClassLoader());

  private final WeakReference<ConfigurableApplicationContext> reference;
  public final Instant seenAt = Instant.now();
  private volatile boolean hasStarted;
  private @Nullable AppCode code;

  public AppContext(ConfigurableApplicationContext context) {
    reference = new WeakReference<>(context);
  }

  /** Returns null once it has been closed or has failed to start. */
  public @Nullable ConfigurableApplicationContext get() {
    ConfigurableApplicationContext context = reference.get();
    return context != null && context.isActive() ? context : null;
  }

  public boolean is(Object context) {
    return reference.get() == context;
  }

  public synchronized void started() {
    hasStarted = true;
    // While it started, the context may not have had its class loader yet.
    code = null;
  }

  public boolean hasStarted() {
    return hasStarted;
  }

  /** Returns the way to run the code of its beans and sources. */
  public synchronized AppCode code() {
    if (code == null) {
      ConfigurableApplicationContext context = get();
      // The context's own getClassLoader gives the calling thread's, unless one has been set.
      ClassLoader loader =
          context != null && hasStarted
              ? context.getBeanFactory().getBeanClassLoader()
              : ClassUtils.class.getClassLoader();
      code = new AppCode(loader, DEADLINE);
    }
    return code;
  }

  /** Runs work that asks its property sources, as they are under a snapshot. */
  public <T extends @Nullable Object> T ask(Snapshot snapshot, Supplier<T> work) {
    return code().call(AppCode.SOURCES, AppCode.SOURCES, () -> new OwnReading(snapshot).run(work));
  }

  public static boolean isBoot(ConfigurableApplicationContext context) {
    return HAS_BOOT
        && context.getEnvironment().getPropertySources().contains("configurationProperties");
  }

  /** A web app goes by its path, and any other context by its id without the package. */
  public static String nameOf(ConfigurableApplicationContext context) {
    return context.getApplicationName().isEmpty()
        ? String.valueOf(context.getId()).replaceFirst("^org\\.springframework\\.[a-z.]+", "")
        : context.getApplicationName();
  }

  /**
   * Returns the finished singletons by name, and none while the context starts. It makes no bean,
   * and avoids Spring's lock of the singletons, which is held for as long as a bean is being made.
   */
  public Map<String, Object> singletons(ConfigurableApplicationContext context) {
    Map<String, Object> singletons = new LinkedHashMap<>();
    if (hasStarted) {
      ConfigurableListableBeanFactory factory = context.getBeanFactory();
      for (String name : factory.getBeanDefinitionNames()) {
        Object bean = factory.containsSingleton(name) ? factory.getSingleton(name) : null;
        if (bean != null) {
          singletons.put(name, bean);
        }
      }
    }
    return singletons;
  }
}
