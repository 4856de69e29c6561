package dev.lamina.integrations.spring.sources;

import static org.springframework.core.env.StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;

import dev.lamina.integrations.spring.context.OwnReading;
import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.integrations.spring.reads.SpringReads;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;

/**
 * Lamina's two property sources in one Spring Boot environment. As a binding, it only warns of what
 * does not mean the same to Spring.
 */
public final class LaminaSources extends Binding<Void> {
  private static final String OVERRIDES = "laminaOverrides";
  private static final String FILES = "lamina";

  private final Engine engine;
  private final SpringSyntax syntax;
  private final LiveProperties overrides;
  private final LiveProperties files;
  private Predicate<String> isLikelySprings = name -> false;
  private volatile @Nullable Fault profileWarning;
  private WeakReference<@Nullable ConfigurableApplicationContext> owner = new WeakReference<>(null);
  private List<FileVersions> followed = List.of();

  private LaminaSources(Engine engine, ConfigurableEnvironment environment, SpringReads reads) {
    super(List.of(Key.ROOT));
    this.engine = engine;
    this.syntax = new SpringSyntax(environment.getPropertySources(), reads);
    this.overrides = new LiveProperties(engine, true, syntax, this);
    this.files = new LiveProperties(engine, false, syntax, this);
  }

  private static final class Source extends MapPropertySource {
    private final LiveProperties properties;

    Source(String name, LiveProperties properties) {
      super(name, properties);
      this.properties = properties;
    }

    /** Spring Boot asks at every lookup, to see whether they have changed. */
    @Override
    public String[] getPropertyNames() {
      return properties.current().names();
    }
  }

  public static @Nullable LaminaSources in(ConfigurableEnvironment environment) {
    // A library may have wrapped the source, but then the wrapper has the same map.
    LiveProperties live = LiveProperties.of(environment.getPropertySources().get(OVERRIDES));
    return live == null ? null : live.owner;
  }

  /** Each addition replaces a source of the same name, so an environment may come here twice. */
  public static LaminaSources addOverrides(
      Engine engine, ConfigurableEnvironment environment, SpringReads reads) {
    LaminaSources added = new LaminaSources(engine, environment, reads);
    environment.getPropertySources().addFirst(new Source(OVERRIDES, added.overrides));
    return added;
  }

  /** Adds the files and stores, before Spring Boot reads its own files. */
  public void addFiles(ConfigurableEnvironment environment) {
    isLikelySprings = SharedFiles.likely(engine, environment);
    withhold(isLikelySprings);
    MutablePropertySources sources = environment.getPropertySources();
    Source source = new Source(FILES, files);
    if (sources.contains(SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME)) {
      sources.addAfter(SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME, source);
    } else {
      sources.addLast(source);
    }
  }

  /** Hands over the files that Spring has turned out not to load. It may be repeated. */
  public void springHasLoaded(ConfigurableEnvironment environment) {
    withhold(SharedFiles.loaded(engine, environment, isLikelySprings));
  }

  private void withhold(Predicate<String> names) {
    files.withhold(names);
    overrides.withhold(names);
  }

  /** From now on, edits reach Spring's copies of the files that both load, or else of all. */
  public synchronized void followFiles(ConfigurableApplicationContext context) {
    // A child context has its parent's sources.
    if (owner.refersTo(null)) {
      owner = new WeakReference<>(context);
      List<String> shared = new ArrayList<>();
      for (Layer layer : engine.snapshot().layersOf(Layer.Kind.FILE)) {
        if (files.withholds(layer)) {
          shared.add(layer.name());
        }
      }
      boolean followsAll = engine.options().is(Option.BEANS, "live");
      followed =
          shared.isEmpty() && !followsAll
              ? List.of()
              : FileVersions.follow(
                  engine,
                  context.getEnvironment(),
                  followsAll,
                  file -> shared.stream().anyMatch(name -> SharedFiles.isSame(engine, name, file)));
    }
  }

  public synchronized void stopIfOf(ConfigurableApplicationContext closing) {
    if (owner.refersTo(closing)) {
      followed.forEach(FileVersions::stop);
      close();
    }
  }

  public void register() {
    engine.bindings().registerTolerantly(List.of(this));
  }

  public void environmentIsReady(ConfigurableEnvironment environment) {
    // Spring Boot before 2.4 loads its files elsewhere.
    springHasLoaded(environment);
    syntax.lookIn(environment.getPropertySources());
    register();
    List<String> profiles = List.of(environment.getActiveProfiles());
    if (!profiles.isEmpty()
        && !String.join(",", profiles).equalsIgnoreCase(engine.environments().toString())) {
      engine.scheduler().at(0, () -> compareWithProfiles(profiles));
    }
  }

  private void compareWithProfiles(List<String> profiles) {
    List<String> differing =
        engine.filesThatDifferIn(profiles).stream().filter(name -> !files.withholds(name)).toList();
    if (!differing.isEmpty()) {
      String message =
          "Spring's active profiles are %s, but Lamina's environment is %s, which decides what counts of %s; give the environment option"
              .formatted(
                  String.join(", ", profiles), engine.environments(), String.join(", ", differing));
      profileWarning = Fault.warning(differing.get(0), "", message);
      engine.bindings().noteState(this);
      engine.logProblems();
    }
  }

  @Override
  protected @Nullable Void prepare(Snapshot candidate, Binder binder) {
    return new OwnReading(candidate)
        .<@Nullable Void>run(
            () -> {
              for (LiveProperties properties : List.of(files, overrides)) {
                for (Node node : properties.current().byName().values()) {
                  warnIfNotLiteral(node, binder);
                }
              }
              return null;
            });
  }

  private static void warnIfNotLiteral(Node node, Binder binder) {
    String value = node.value();
    if (value == null || node.kind() == Layer.Kind.PROCESS) {
      return;
    }
    String reading = null;
    if (value.contains("#{") && node.kind() != Layer.Kind.FILE) {
      reading = "#{…} for an expression in a @Value; use @ConfigurationProperties or @Setting";
    } else if (value.contains("${") && node.unresolved() == null && !SpringSyntax.keepsLiterals()) {
      reading = "${…} for a placeholder before version 6.2.8; use @Setting, or another text";
    }
    if (reading != null) {
      // Not even strict refuses this, since the reader may well be one that leaves it alone.
      Fault warning =
          Fault.doubt(
              node.place(),
              SpringNames.of(node.key()),
              "is literal, but Spring takes its " + reading);
      if (!binder.faults().contains(warning)) {
        binder.faults().add(warning);
      }
    }
  }

  @Override
  protected void commit(@Nullable Void nothing, Snapshot snapshot) {}

  @Override
  protected @Nullable Fault notice() {
    return profileWarning;
  }

  @Override
  protected BindingStatus status() {
    return new BindingStatus(
        "Spring's Environment", "all keys", "PropertySource", "live", "current");
  }
}
