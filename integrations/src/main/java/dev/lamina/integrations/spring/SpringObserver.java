package dev.lamina.integrations.spring;

import dev.lamina.integrations.spring.reads.SpringReads;
import dev.lamina.integrations.spring.sources.LiveProperties;
import dev.lamina.integrations.spring.view.ContextView;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.observe.AppConfig;
import dev.lamina.runtime.internal.observe.Look;
import dev.lamina.runtime.internal.observe.ObservedSource;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.CommandLinePropertySource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;

/** Shows operators what the contexts of one copy of Spring have, and who reads it. */
final class SpringObserver implements ObservedSource {
  private static final long SECOND = 1_000_000_000L;

  private final Engine engine;
  private final List<ObservedContext> contexts;
  private final SpringReads reads;
  private final boolean showsValues;

  /** What the view says of its contexts beyond their sources. */
  private final List<SourceStatus> remarks = new CopyOnWriteArrayList<>();

  SpringObserver(Engine engine, List<ObservedContext> contexts, SpringReads reads) {
    this.engine = engine;
    this.contexts = contexts;
    this.reads = reads;
    this.showsValues = engine.options().observesApp();
  }

  void remark(SourceStatus row) {
    if (!remarks.contains(row)) {
      remarks.add(row);
    }
  }

  private void forEach(
      Snapshot snapshot, BiConsumer<ObservedContext, ConfigurableApplicationContext> work) {
    for (ObservedContext observed : contexts) {
      ConfigurableApplicationContext context = observed.app.get();
      if (context != null) {
        observed.app.<@Nullable Void>ask(
            snapshot,
            () -> {
              work.accept(observed, context);
              return null;
            });
      }
    }
  }

  @Override
  public String description() {
    return "Spring's Environment";
  }

  @Override
  public long version() {
    if (!showsValues) {
      return 0;
    }
    List<Object> parts = new ArrayList<>(List.of(reads.count()));
    forEach(
        engine.snapshot(),
        (observed, context) -> {
          parts.add(observed.app.hasStarted());
          context.getEnvironment().getPropertySources().forEach(one -> parts.add(versionOf(one)));
        });
    return parts.hashCode();
  }

  private long versionOf(PropertySource<?> source) {
    long identity = System.identityHashCode(source);
    if (LiveProperties.of(source) != null
        || source.getName().matches("configurationProperties|systemEnvironment|random")
        || source.getName().startsWith("Config resource")
        || source instanceof CommandLinePropertySource) {
      return identity;
    }
    try {
      // Any other kind of source may answer otherwise at any time, so it is asked each second.
      return identity
          + (source instanceof MapPropertySource map
                  && source.getClass().getName().startsWith("org.springframework.")
              ? map.getSource().hashCode()
              : source instanceof PropertySource.StubPropertySource
                  ? 0
                  : engine.scheduler().now() / SECOND);
    } catch (ConcurrentModificationException changing) {
      return engine.scheduler().now();
    }
  }

  @Override
  public Rank rank() {
    return Rank.SPRING;
  }

  @Override
  public List<AppConfig> read(Look look) {
    List<AppConfig> all = new ArrayList<>();
    if (showsValues) {
      forEach(look.own(), (observed, context) -> all.add(configOf(observed, context, look)));
    }
    // Spring Cloud starts a context of its own before the app's.
    all.sort(Comparator.comparing(config -> config.context().equals("bootstrap")));
    return all;
  }

  private AppConfig configOf(
      ObservedContext observed, ConfigurableApplicationContext context, Look look) {
    return new ContextView(observed.app, context, observed.sources, look)
        .asConfig(
            () -> {
              Set<String> names = new HashSet<>(reads.names());
              names.addAll(
                  observed.isAttached ? observed.beans.namesOfMembers(context) : List.of());
              return names;
            });
  }

  @Override
  public List<SourceStatus> remarks() {
    if (!showsValues) {
      return List.of();
    }
    Map<String, SourceStatus> rows = new LinkedHashMap<>();
    forEach(
        engine.snapshot(),
        (observed, context) -> {
          ContextView.remarksOn(observed.app, context, observed.sources)
              .forEach(row -> rows.put(row.name(), row));
          observed.beans.notUnderstood().forEach(row -> rows.put(row.name(), row));
        });
    return Stream.concat(remarks.stream(), rows.values().stream()).toList();
  }

  @Override
  public List<String> placesWithUnknownReads() {
    return reads.hasDropped() ? List.of("Spring's names after the first 10,000") : List.of();
  }

  @Override
  public KeyReaders readers() {
    return new SpringVerdicts(contexts, engine.snapshot(), reads);
  }
}
