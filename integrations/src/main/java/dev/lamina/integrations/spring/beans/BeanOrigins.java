package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.context.AppContext;
import dev.lamina.integrations.spring.slots.Text;
import dev.lamina.integrations.spring.sources.ChangedKeys;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Knows which configuration each singleton of a context was made under. At each change it notes the
 * beans that have appeared since the last. One that was being made during a change may have got
 * either value of the changed keys, and is reconciled as soon as it is finished.
 */
final class BeanOrigins extends Binding<Void> {
  /**
   * The configuration that some beans were made under.
   *
   * @param unsure the keys that changed while they were being made
   * @param unsureOverrides those of them that had an override at some time
   */
  record Origin(Snapshot snapshot, Set<Key> unsure, Set<Key> unsureOverrides) {
    Origin(Snapshot snapshot) {
      this(snapshot, Set.of(), Set.of());
    }

    Origin with(Set<Key> changed, Set<Key> overrides) {
      return new Origin(snapshot, union(unsure, changed), union(unsureOverrides, overrides));
    }

    private static Set<Key> union(Set<Key> one, Set<Key> other) {
      return Stream.concat(one.stream(), other.stream()).collect(Collectors.toSet());
    }

    /** Returns the text that Spring has given an injection, from the text in the snapshot. */
    Text given(Text text) {
      return text.hasAnyOf(unsure) ? text.unknown(unsureOverrides) : text;
    }
  }

  private final AppContext app;
  private final boolean takesEdits;

  // The monitor guards these. No code of the app's runs under it.
  private final Map<String, Origin> origins = new HashMap<>();
  private final Set<String> unfinished = new HashSet<>();
  private Snapshot inEffect;

  /** That of all beans that have not been noted yet. */
  private Origin latest;

  private boolean isStarting = true;

  /** Whether a bean that a change has passed by is finished, and waits to be reconciled. */
  private boolean hasNewlyFinished;

  BeanOrigins(AppContext app, Snapshot snapshot, boolean takesEdits) {
    super(List.of(Key.ROOT));
    this.app = app;
    this.takesEdits = takesEdits;
    this.inEffect = snapshot;
    this.latest = new Origin(snapshot);
  }

  synchronized Origin of(String beanName) {
    return origins.getOrDefault(beanName, latest);
  }

  synchronized void startIsOver() {
    isStarting = false;
    if (latest.snapshot != inEffect) {
      hasNewlyFinished = !latest.unsure.isEmpty();
      noteAll(latest);
      latest = new Origin(inEffect);
    }
  }

  /** Says whether a bean that a change has passed by is finished since this was last asked. */
  synchronized boolean takeNewlyFinished() {
    ConfigurableApplicationContext context = app.get();
    if (context != null) {
      hasNewlyFinished |= unfinished.removeIf(name -> isOver(context.getBeanFactory(), name));
    }
    boolean had = hasNewlyFinished;
    hasNewlyFinished = false;
    return had;
  }

  private boolean isOver(ConfigurableListableBeanFactory factory, String name) {
    if (factory.isCurrentlyInCreation(name)) {
      return false;
    } else if (!factory.containsSingleton(name)) {
      // It has failed, and the next attempt starts afresh.
      origins.remove(name);
    }
    return true;
  }

  /** Says whether {@link #takeNewlyFinished} has to be asked again. */
  synchronized boolean isWaiting() {
    return hasNewlyFinished || !unfinished.isEmpty();
  }

  @Override
  protected synchronized @Nullable Void prepare(Snapshot candidate, Binder binder) {
    if (!isStarting && concernsBeans(candidate)) {
      hasNewlyFinished |= takeNewlyFinished();
      noteAll(latest);
    }
    return null;
  }

  private boolean concernsBeans(Snapshot next) {
    return !next.followed().equals(inEffect.followed())
        || !ChangedKeys.inLaminasLayers(inEffect, next).isEmpty();
  }

  @Override
  protected synchronized void commit(@Nullable Void nothing, Snapshot snapshot) {
    ConfigurableApplicationContext context = app.get();
    if (context == null || !concernsBeans(snapshot)) {
      return;
    }
    Set<Key> overrides =
        ChangedKeys.inLaminasLayers(
            inEffect, inEffect.withOverrides(snapshot.layersOf(Layer.Kind.OVERRIDES)));
    Set<Key> changed =
        takesEdits ? ChangedKeys.between(inEffect, snapshot, context.getEnvironment()) : overrides;
    inEffect = snapshot;
    Origin meanwhile = latest.with(changed, overrides);
    if (isStarting) {
      latest = meanwhile;
      return;
    }
    unfinished.forEach(name -> origins.put(name, of(name).with(changed, overrides)));
    int known = origins.size();
    noteAll(meanwhile);
    hasNewlyFinished |= origins.size() > known;
    latest = new Origin(snapshot);
  }

  private void noteAll(Origin origin) {
    ConfigurableApplicationContext context = app.get();
    if (context == null) {
      return;
    }
    ConfigurableListableBeanFactory factory = context.getBeanFactory();
    for (String name : factory.getBeanDefinitionNames()) {
      if (!origins.containsKey(name)) {
        boolean isBeingMade = factory.isCurrentlyInCreation(name);
        if (isBeingMade || factory.containsSingleton(name)) {
          origins.put(name, origin);
        }
        if (isBeingMade) {
          unfinished.add(name);
        }
      }
    }
  }

  @Override
  protected boolean followsEveryChange() {
    return true;
  }

  @Override
  protected boolean isListed() {
    return false;
  }

  @Override
  protected BindingStatus status() {
    return new BindingStatus(
        "what Spring's new beans are made under", "all keys", "Spring", "live", "current");
  }
}
