package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.observe.ObservedSource;
import dev.lamina.runtime.internal.observe.ObservedTree;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private final List<BoundContext> contexts;
  private final SpringReads reads;
  private final boolean showsValues;

  /** What the view says of its contexts beyond their sources. */
  private final List<SourceStatus> remarks = new CopyOnWriteArrayList<>();

  SpringObserver(Engine engine, List<BoundContext> contexts, SpringReads reads) {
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
      Snapshot snapshot, BiConsumer<BoundContext, ConfigurableApplicationContext> work) {
    for (BoundContext bound : contexts) {
      ConfigurableApplicationContext context = bound.app.get();
      if (context != null) {
        AppContext.<@Nullable Void>read(
            context,
            snapshot,
            () -> {
              work.accept(bound, context);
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
        (bound, context) -> {
          parts.add(bound.app.hasStarted());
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
  public void addTo(ObservedTree tree) {
    if (!showsValues) {
      return;
    }
    List<ContextValues> all = new ArrayList<>();
    Set<String> recorded = reads.names();
    forEach(
        tree.own(),
        (bound, context) -> {
          Set<String> names = new HashSet<>(recorded);
          names.addAll(bound.app.beans(context).namesOfMembers(bound.app, context, tree.own()));
          all.add(new ContextValues(context, bound.app.sources(context), names, tree.own()));
          if (AppContext.isBoot(context)) {
            SpringFile.allOf(context.getEnvironment()).stream()
                .map(SpringFile::path)
                .filter(Objects::nonNull)
                .forEach(tree::claim);
          }
        });
    // Spring Cloud starts a context of its own before the app's.
    all.sort(Comparator.comparing(values -> values.contextName.equals("bootstrap")));
    for (ContextValues values : all) {
      if (values == all.get(0) && !tree.hasWinners()) {
        boolean namesContext = values.isWebApp || all.stream().anyMatch(values::disagreesWith);
        new ContextLayers(values, tree, namesContext).addAsMainContext();
      } else {
        new ContextLayers(values, tree, true).addAsOtherContext();
      }
    }
  }

  @Override
  public List<SourceStatus> statuses() {
    if (!showsValues) {
      return List.of();
    }
    Map<String, SourceStatus> rows = new LinkedHashMap<>();
    forEach(
        engine.snapshot(),
        (bound, context) -> new ContextStatuses(bound.app, context, rows).addAll());
    return Stream.concat(remarks.stream(), rows.values().stream()).toList();
  }

  @Override
  public List<String> placesWithUnknownReads() {
    return reads.isFull() ? List.of("Spring's names after the first 20,000") : List.of();
  }

  @Override
  public void addVerdicts(Node node, List<Verdict> verdicts) {
    if (SpringNames.isKeptFromSpring(node.key()) && node.value() != null && !node.isAmbient()) {
      return;
    }
    SpringVerdicts found = new SpringVerdicts(node);
    forEach(node.snapshot(), found::addBeansOf);
    if (contexts.stream().anyMatch(bound -> bound.app.get() != null)) {
      found.addRecorded(reads);
    }
    if (found.dependsOnSources()) {
      forEach(node.snapshot(), found::compareWithSourcesOf);
    }
    verdicts.addAll(found.toList());
  }

  @Override
  public void addKeysRead(Collection<Key> keys) {
    Snapshot snapshot = engine.snapshot();
    forEach(
        snapshot,
        (bound, context) -> {
          Beans beans = bound.app.beans(context);
          beans
              .namesOfMembers(bound.app, context, snapshot)
              .forEach(name -> keys.add(Key.of(name)));
          beans.properties.forEach(bean -> bean.addKeys(keys));
        });
    reads.names().forEach(name -> keys.add(Key.of(name)));
  }
}
