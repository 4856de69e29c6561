package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.context.AppContext;
import dev.lamina.integrations.spring.view.AppSources;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;

/** The beans of one context: the way in to this package. */
public final class ContextBeans {
  private static final Pattern NAME = Pattern.compile("\\$\\{([^${}:]+)");

  private final Engine engine;
  private final AppContext app;
  private final AppSources sources;
  private final Writes writes = new Writes();
  private final boolean takesEdits;
  private volatile @Nullable BeanOrigins origins;
  private volatile @Nullable BeansBinding binding;

  /** It leads to the context, which the app may drop without closing it. */
  private SoftReference<@Nullable Beans> beans = new SoftReference<>(null);

  public ContextBeans(Engine engine, AppContext app, AppSources sources) {
    this.engine = engine;
    this.app = app;
    this.sources = sources;
    this.takesEdits = engine.options().is(Option.BEANS, "live");
  }

  /** From now on, it is noted under which configuration each bean is made. */
  public void starts() {
    BeanOrigins unused = origins();
  }

  private synchronized BeanOrigins origins() {
    BeanOrigins known = origins;
    if (known == null) {
      known = new BeanOrigins(app, engine.snapshot(), takesEdits);
      engine.bindings().registerTolerantly(List.of(known));
      origins = known;
    }
    return known;
  }

  /** From now on, changes reach the beans. */
  public void hasStarted() {
    if (binding == null) {
      BeansBinding made = new BeansBinding(engine, app, origins(), writes, this::survey);
      binding = made;
      made.register();
    }
  }

  public void close() {
    Stream.<@Nullable Binding<?>>of(binding, origins)
        .filter(Objects::nonNull)
        .forEach(Binding::close);
  }

  private synchronized Beans beans(ConfigurableApplicationContext context) {
    Beans known = beans.get();
    if (known == null) {
      known = new Beans(app, context);
      beans = new SoftReference<>(known);
    }
    return known;
  }

  private Survey survey(ConfigurableApplicationContext context) {
    return new Survey(beans(context), writes, app.code(), sources, origins, takesEdits);
  }

  /** Returns the verdicts for the keys of one answer. */
  public BeanVerdicts verdicts(ConfigurableApplicationContext context, Snapshot snapshot) {
    boolean reachesBeans = binding != null && !engine.options().is(Option.BEANS, "off");
    return new BeanVerdicts(survey(context), snapshot, reachesBeans);
  }

  /** Returns the names that stand in the {@code @Value}s of the singletons. It asks no source. */
  public Set<String> namesOfMembers(ConfigurableApplicationContext context) {
    return beans(context).singletons().stream()
        .flatMap(bean -> bean.members().stream())
        .flatMap(member -> NAME.matcher(member.expression()).results())
        .map(name -> name.group(1))
        .collect(Collectors.toSet());
  }

  /** Returns a row for each bean that Lamina has failed to understand. */
  public synchronized List<SourceStatus> notUnderstood() {
    Beans known = beans.get();
    return known == null ? List.of() : known.notUnderstood();
  }
}
