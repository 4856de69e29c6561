package dev.lamina.integrations.lightbend;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.ConfigAdapter;
import dev.lamina.integrations.adapter.HookCall;
import dev.lamina.integrations.adapter.PrivateFields;
import dev.lamina.runtime.internal.observe.AppConfig;
import dev.lamina.runtime.internal.observe.AppFile;
import dev.lamina.runtime.internal.observe.AppFiles;
import dev.lamina.runtime.internal.observe.Look;
import java.lang.ref.SoftReference;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * One copy of Lightbend Config. An app resolves several configs on the way to its own, so of those
 * that it has resolved, each is left out whose files another one has too.
 */
public final class LightbendAdapter extends ConfigAdapter {
  private static final int MOST_CONFIGS = 16;

  private final AppFiles files = new AppFiles();

  /** By what the library's origins call them. */
  private final Map<String, AppFile> byDescription = new ConcurrentHashMap<>();

  /** The latest last. The app may read its config and drop it, so a weak reference would not do. */
  private final Map<String, SoftReference<Config>> resolved = new LinkedHashMap<>();

  public LightbendAdapter(AgentServices agent) {
    super(agent, LightbendIntegration.DESCRIPTION);
  }

  @Override
  protected boolean note(HookCall call) {
    if (!call.name().equals(LightbendIntegration.PARSED)) {
      return add(Objects.requireNonNull(call.result(Config.class)));
    }
    if (call.result(Object.class) instanceof ConfigObject parsed && parsed.origin().url() != null) {
      add(call.argument(0, ConfigOrigin.class));
    }
    return false;
  }

  private void add(ConfigOrigin origin) {
    URL url = origin.url();
    Path path = url == null ? null : AppFiles.pathOf(url);
    if (url != null && (path == null || Files.exists(path))) {
      String format = url.getPath().endsWith(".properties") ? "properties" : "hocon";
      AppFile file = files.noteLatest(url, origin.resource(), format);
      if (file != null) {
        byDescription.put(origin.withLineNumber(-1).description(), file);
      }
    }
  }

  private boolean add(Config config) {
    String origin = config.origin().description();
    if (byDescription.keySet().stream().noneMatch(origin::contains)) {
      return false;
    }
    synchronized (resolved) {
      String identity = origin + config.root().keySet().hashCode();
      SoftReference<Config> earlier = resolved.remove(identity);
      resolved.put(identity, new SoftReference<>(config));
      if (resolved.size() > MOST_CONFIGS) {
        // The first few are most likely the app's main ones.
        resolved.remove(List.copyOf(resolved.keySet()).get(MOST_CONFIGS / 2));
      }
      return earlier == null || !earlier.refersTo(config);
    }
  }

  /** Only what {@code ConfigFactory.load()} has cached can be found. */
  @Override
  protected void find(List<Class<?>> loaded) {
    PrivateFields fields = new PrivateFields(agent);
    for (Class<?> type : loaded) {
      if (type.getName().endsWith(".impl.ConfigImpl$LoaderCacheHolder")
          && type.getClassLoader() == Config.class.getClassLoader()) {
        Object cache = Objects.requireNonNull(fields.read(type, "cache", null));
        synchronized (cache) {
          for (Object cached : ((Map<?, ?>) fields.of(cache, "cache")).values()) {
            if (cached instanceof Config config && config.isResolved()) {
              config.entrySet().stream()
                  .map(entry -> entry.getValue().origin().withLineNumber(-1))
                  .distinct()
                  .forEach(this::add);
              boolean unused = add(config);
            }
          }
        }
      }
    }
    files.all().forEach(AppFile::wasKeptLate);
  }

  @Override
  public List<AppConfig> read(Look look) {
    look.noteThatAppUsesHocon();
    List<ResolvedConfig> all = new ArrayList<>();
    synchronized (resolved) {
      resolved.values().stream()
          .map(SoftReference::get)
          .filter(config -> config != null && config.isResolved() && look.isReal())
          .forEach(config -> all.add(0, new ResolvedConfig(config, byDescription)));
    }
    all.sort(
        Comparator.comparingInt((ResolvedConfig one) -> -one.files.size())
            .thenComparingInt(one -> -one.size()));
    List<ResolvedConfig> shown = new ArrayList<>();
    for (ResolvedConfig one : all) {
      if (shown.stream().noneMatch(larger -> larger.files.containsAll(one.files))) {
        shown.add(one);
      }
    }
    return IntStream.range(0, shown.size())
        .mapToObj(i -> shown.get(i).asConfig("#" + (i + 1), look))
        .toList();
  }
}
