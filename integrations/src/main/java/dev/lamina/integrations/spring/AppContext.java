package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.loaders.ContextLoader;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.ref.WeakReference;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
import org.springframework.util.ClassUtils;

/** One application context. It is held weakly, so that one which the app drops can be collected. */
final class AppContext {
  private static final boolean HAS_BOOT =
      ClassUtils.isPresent(
          "org.springframework.boot.SpringApplication", AppContext.class.getClassLoader());

  private final WeakReference<ConfigurableApplicationContext> reference;
  final Instant seenAt = Instant.now();
  private volatile boolean hasStarted;
  private WeakReference<@Nullable Beans> beans = new WeakReference<>(null);

  AppContext(ConfigurableApplicationContext context) {
    reference = new WeakReference<>(context);
  }

  /** Returns null once it has been closed or has failed to start. */
  @Nullable ConfigurableApplicationContext get() {
    ConfigurableApplicationContext context = reference.get();
    return context != null && context.isActive() ? context : null;
  }

  boolean is(Object context) {
    return reference.get() == context;
  }

  void started() {
    hasStarted = true;
  }

  boolean hasStarted() {
    return hasStarted;
  }

  static boolean isBoot(ConfigurableApplicationContext context) {
    return HAS_BOOT
        && context.getEnvironment().getPropertySources().contains("configurationProperties");
  }

  /** A web app goes by its path, and any other context by its id without the package. */
  static String nameOf(ConfigurableApplicationContext context) {
    return context.getApplicationName().isEmpty()
        ? String.valueOf(context.getId()).replaceFirst("^org\\.springframework\\.[a-z.]+", "")
        : context.getApplicationName();
  }

  /** Returns the property sources, highest first, with those of placeholder configurers. */
  List<AppSource> sources(ConfigurableApplicationContext context) {
    List<AppSource> sources = new ArrayList<>();
    boolean isBoot = isBoot(context);
    context
        .getEnvironment()
        .getPropertySources()
        .forEach(one -> AppSource.addTo(sources, one, isBoot));
    for (ConfigurerFiles files : configurerFiles(context)) {
      sources.add(files.ranksFirst() ? 0 : sources.size(), AppSource.of(files));
    }
    return sources;
  }

  List<ConfigurerFiles> configurerFiles(ConfigurableApplicationContext context) {
    return singletons(context).values().stream()
        .map(
            bean ->
                bean instanceof PropertySourcesPlaceholderConfigurer one
                    ? ConfigurerFiles.of(one)
                    : null)
        .filter(Objects::nonNull)
        .toList();
  }

  /** Makes no bean. A context that is starting holds the lock that this needs, so it has none. */
  Map<String, Object> singletons(ConfigurableApplicationContext context) {
    Map<String, Object> singletons = new LinkedHashMap<>();
    if (hasStarted) {
      ConfigurableListableBeanFactory factory = context.getBeanFactory();
      for (String name : factory.getSingletonNames()) {
        Object bean = factory.isCurrentlyInCreation(name) ? null : factory.getSingleton(name);
        if (bean != null) {
          singletons.put(name, bean);
        }
      }
    }
    return singletons;
  }

  /** Scans again when there are further singletons, as lazy ones come later. */
  synchronized Beans beans(ConfigurableApplicationContext context) {
    Beans known = beans.get();
    int count = hasStarted ? context.getBeanFactory().getSingletonCount() : 0;
    if (known == null || known.singletonCount != count) {
      known = new Beans(context, singletons(context), count);
      beans = new WeakReference<>(known);
    }
    return known;
  }

  /** Runs Spring's code for Lamina's own ends, with the context's class loader. */
  static <T extends @Nullable Object> T read(
      ConfigurableApplicationContext context, Snapshot snapshot, Supplier<T> work) {
    ClassLoader own = ContextLoader.swap(context.getClassLoader());
    try {
      return OwnReading.of(snapshot, work);
    } finally {
      ContextLoader.swap(own);
    }
  }
}
