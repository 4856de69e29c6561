package dev.lamina.integrations.spring.view;

import dev.lamina.integrations.spring.context.AppContext;
import dev.lamina.integrations.spring.context.OwnReading;
import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.integrations.spring.sources.LiveProperties;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.AppConfig;
import dev.lamina.runtime.internal.observe.AppConfig.Kind;
import dev.lamina.runtime.internal.observe.AppConfig.Source;
import dev.lamina.runtime.internal.observe.AppConfig.Value;
import dev.lamina.runtime.internal.observe.AppConfig.Written;
import dev.lamina.runtime.internal.observe.Look;
import dev.lamina.runtime.internal.observe.OnDisk;
import dev.lamina.runtime.internal.placeholders.AppText;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;

/**
 * Describes one context for operators. It is made, and its values are asked for, during an {@link
 * OwnReading}.
 */
public final class ContextView {
  /** Its value is JSON that may hold any secret. Its keys are shown one by one. */
  private static final Key APPLICATION_JSON = Key.of("spring.application.json");

  private final AppContext app;
  private final ConfigurableApplicationContext context;
  private final AppSources appSources;
  private final Look look;
  private final Map<AppSource, Source> sources = new LinkedHashMap<>();
  private final List<Source> newFiles = new ArrayList<>();

  public ContextView(
      AppContext app, ConfigurableApplicationContext context, AppSources appSources, Look look) {
    this.app = app;
    this.context = context;
    this.appSources = appSources;
    this.look = look;
    FilesOnDisk disk = new FilesOnDisk(context, app.seenAt, appSources.configurerFiles(context));
    for (AppSource source : appSources.of(context, look)) {
      LiveProperties live = LiveProperties.of(source.source);
      sources.put(
          source,
          switch (source.kind) {
            case LAMINA_FILES ->
                new Source(source.name, Kind.LAMINAS_FILES, 0)
                    .withholding(layer -> live != null && live.withholds(layer));
            case LAMINA_OVERRIDES -> new Source(source.name, Kind.LAMINAS_OVERRIDES, 0);
            case VARIABLES, PROPERTIES, ARGUMENTS -> new Source(source.name, Kind.PROCESS, 0);
            case PLAIN, SECRET ->
                new Source(
                        source.name,
                        source.kind == AppSource.Kind.PLAIN ? Kind.FILE : Kind.SECRET,
                        disk.keysOf(source))
                    .readAt(app.seenAt)
                    .comparedBy(underDeadline(disk.of(source)));
          });
    }
    if (look.isReal()) {
      disk.newFiles()
          .forEach(
              (name, file) ->
                  newFiles.add(new Source(name, Kind.FILE, 0).comparedBy(underDeadline(file))));
    }
  }

  /** Reading a file again runs Spring's loaders, which may hang like any code of the app's. */
  private @Nullable OnDisk underDeadline(@Nullable OnDisk disk) {
    return disk == null
        ? null
        : new OnDisk(
            disk.path(),
            disk.size(),
            () -> app.ask(look.own(), disk.loaded()),
            () -> app.ask(look.own(), () -> read(disk)));
  }

  private static Map<String, String> read(OnDisk disk) {
    try {
      return disk.now().call();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  /** Takes the names that the app has read, which variables and unlisted sources may have. */
  public AppConfig asConfig(Supplier<Set<String>> namesRead) {
    List<Source> all = Stream.concat(newFiles.stream(), sources.values().stream()).toList();
    return new AppConfig(
        AppContext.nameOf(context),
        !context.getApplicationName().isEmpty(),
        all,
        tooLarge -> app.ask(look.own(), () -> values(namesRead.get(), tooLarge)));
  }

  private List<Value> values(Set<String> namesRead, Set<Source> tooLarge) {
    Set<AppSource> unlisted = new HashSet<>(sources.keySet());
    unlisted.removeIf(source -> !tooLarge.contains(sources.get(source)));
    EnvironmentKeys keys =
        new EnvironmentKeys(
            context, List.copyOf(sources.keySet()), unlisted, namesRead, List.of(), look.own());
    if (look.isReal()) {
      appSources.remember(keys);
    }
    List<Value> values = new ArrayList<>();
    keys.listSources.forEach(
        (list, owner) -> {
          if (!keys.byKey.containsKey(list)) {
            Written start = written(owner, new LayerEntry(list, null, true, false, owner.name, 0));
            values.add(new Value(new AppText("", Set.of()), List.of(start), false, false));
          }
        });
    keys.byKey.forEach(
        (key, value) -> {
          List<Written> written = new ArrayList<>();
          value.bySource().forEach((source, entry) -> written.add(written(source, entry)));
          values.add(
              new Value(value.text(), written, value.isListed(), isLaminasAlone(key, value)));
        });
    return values;
  }

  private Written written(AppSource source, LayerEntry entry) {
    boolean isSecret = entry.isSecret() || entry.key().equals(APPLICATION_JSON);
    return new Written(
        Objects.requireNonNull(sources.get(source)),
        new LayerEntry(
            entry.key(), entry.value(), entry.isList(), isSecret, entry.source(), entry.line()));
  }

  /**
   * Spring gets no log levels, an override only through Lamina's source, and an empty list as empty
   * text.
   */
  private boolean isLaminasAlone(Key key, EnvironmentKeys.Value value) {
    Node own = look.own().node(key);
    boolean takesOverrides =
        sources.keySet().stream()
            .anyMatch(source -> source.kind == AppSource.Kind.LAMINA_OVERRIDES);
    return (SpringNames.isKeptFromSpring(key)
            ? own.value() != null
            : own.kind() == Layer.Kind.OVERRIDES && !takesOverrides)
        || (value.winningSource().isLaminas() && own.isList());
  }

  /** Returns what is to be said of a context beyond its sources. */
  public static List<SourceStatus> remarksOn(
      AppContext app, ConfigurableApplicationContext context, AppSources appSources) {
    List<SourceStatus> rows = new ArrayList<>();
    String version = AppContext.isBoot(context) ? SpringBootVersion.getVersion() : null;
    if (version != null && version.matches("(1|2\\.[0-6])\\..*")) {
      String note = "this version is not supported, so some things may not work; use 2.7 or later";
      rows.add(
          new SourceStatus("app: Spring Boot " + version, "observed", 0, app.seenAt, "", note));
    }
    for (Object bean : appSources.configurers(context)) {
      if (!(bean instanceof PropertySourcesPlaceholderConfigurer)) {
        rows.add(
            SourceStatus.notUnderstood(
                "app: " + bean.getClass().getName(),
                "it does not keep its values; add its files with observe=PATH"));
      }
    }
    return rows;
  }
}
