package dev.lamina.integrations.microprofile;

import dev.lamina.integrations.adapter.PrivateFields;
import dev.lamina.runtime.internal.tomcat.WebApps;
import io.smallrye.config.SmallRyeConfig;
import io.smallrye.config.SmallRyeConfigProviderResolver;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.eclipse.microprofile.config.spi.ConfigProviderResolver;
import org.jspecify.annotations.Nullable;

/**
 * Finds the configs that the app uses: Quarkus's own and those that {@code ConfigProvider} gives
 * out, or in an app without either, those that it has built and still holds.
 */
final class RunningConfigs {
  private static final int MOST_BUILT = 8;

  private record Noted(WeakReference<SmallRyeConfig> config, WeakReference<ClassLoader> loader) {
    Noted(SmallRyeConfig config, @Nullable ClassLoader loader) {
      this(
          new WeakReference<>(config),
          new WeakReference<>(loader != null ? loader : SmallRyeConfig.class.getClassLoader()));
    }

    void addTo(List<RunningConfig> found) {
      SmallRyeConfig liveConfig = config.get();
      ClassLoader liveLoader = loader.get();
      if (liveConfig != null && liveLoader != null) {
        found.add(new RunningConfig(liveConfig, liveLoader));
      }
    }
  }

  private final PrivateFields fields;
  private final ClassLoader library = SmallRyeConfig.class.getClassLoader();
  private final List<Noted> built = new ArrayList<>();
  private volatile @Nullable Noted ofQuarkus;
  private volatile boolean isLate;

  /** Then a config that is merely built is a passing one, or has been released. */
  private volatile boolean registersConfigs;

  RunningConfigs(PrivateFields fields) {
    this.fields = fields;
    this.registersConfigs =
        library.getResource(MicroProfileIntegration.QUARKUS_FACTORY + ".class") != null;
  }

  void wasBuilt(SmallRyeConfig config) {
    if (!registersConfigs && !isBuildingAnother()) {
      Noted noted = new Noted(config, Thread.currentThread().getContextClassLoader());
      synchronized (built) {
        built.removeIf(earlier -> earlier.config.refersTo(null));
        if (built.size() == MOST_BUILT) {
          // The first is most likely the one that the app keeps.
          built.remove(1);
        }
        built.add(noted);
      }
    }
  }

  /** The factory of a source may build a config to read its own settings. */
  private static boolean isBuildingAnother() {
    String type = SmallRyeConfig.class.getName();
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> frame.getClassName().equals(type)));
  }

  void registryChanged() {
    registersConfigs = true;
  }

  void wasSetByQuarkus(@Nullable SmallRyeConfig config) {
    ofQuarkus =
        config == null ? null : new Noted(config, Thread.currentThread().getContextClassLoader());
  }

  void catchUp(List<Class<?>> loaded) {
    isLate = true;
    String factory = MicroProfileIntegration.QUARKUS_FACTORY.replace('/', '.');
    for (Class<?> type : loaded) {
      if (type.getName().equals(factory)
          && fields.read(type, "config", null) instanceof SmallRyeConfig config) {
        ofQuarkus = new Noted(config, type.getClassLoader());
      }
    }
  }

  /** Says whether the app may have built a config before the hooks were there. */
  boolean mayMissOne() {
    return isLate && !registersConfigs && !WebApps.isStopped(library);
  }

  /** Returns each config once, the main one first. */
  List<RunningConfig> all() {
    List<RunningConfig> found = new ArrayList<>();
    if (WebApps.isStopped(library)) {
      return found;
    }
    Noted quarkus = ofQuarkus;
    if (quarkus != null) {
      quarkus.addTo(found);
    }
    found.addAll(registered());
    if (!found.isEmpty()) {
      registersConfigs = true;
    } else if (!registersConfigs) {
      synchronized (built) {
        built.forEach(noted -> noted.addTo(found));
      }
    }
    Set<SmallRyeConfig> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    found.removeIf(one -> WebApps.isStopped(one.loader()) || !seen.add(one.config()));
    return found;
  }

  private List<RunningConfig> registered() {
    List<RunningConfig> found = new ArrayList<>();
    if (fields.read(ConfigProviderResolver.class, "instance", null)
        instanceof SmallRyeConfigProviderResolver resolver) {
      Object byLoader =
          fields.read(SmallRyeConfigProviderResolver.class, "configsForClassLoader", resolver);
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) Objects.requireNonNull(byLoader)).entrySet()) {
        if (entry.getValue() instanceof SmallRyeConfig config) {
          found.add(new RunningConfig(config, (ClassLoader) entry.getKey()));
        }
      }
    }
    found.sort(
        Comparator.comparing((RunningConfig one) -> one.loader() != library)
            .thenComparing(RunningConfig::name));
    return found;
  }
}
