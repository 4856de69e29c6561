package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.context.AppCode;
import dev.lamina.integrations.spring.view.AppSources;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The beans of one context beside the versions of its environment, for one change or one answer. It
 * makes each version once.
 */
final class Survey {
  final Beans beans;
  final Writes writes;
  private final AppCode code;
  private final AppSources sources;
  private final @Nullable BeanOrigins origins;
  private final boolean takesEdits;
  private final IdentityHashMap<Snapshot, EnvironmentAt> environments = new IdentityHashMap<>();
  private final Map<List<Snapshot>, Snapshot> withOverrides = new HashMap<>();

  /** Takes no origins for a context that no override reaches. */
  Survey(
      Beans beans,
      Writes writes,
      AppCode code,
      AppSources sources,
      @Nullable BeanOrigins origins,
      boolean takesEdits) {
    this.beans = beans;
    this.writes = writes;
    this.code = code;
    this.sources = sources;
    this.origins = origins;
    this.takesEdits = takesEdits;
  }

  EnvironmentAt at(Snapshot snapshot) {
    return environments.computeIfAbsent(
        snapshot, any -> new EnvironmentAt(beans.context, code, sources, snapshot));
  }

  /** Returns what beans of an origin are to have under a snapshot. */
  EnvironmentAt wantedBy(BeanOrigins.Origin origin, Snapshot snapshot) {
    boolean hasSameSources =
        Stream.of(Layer.Kind.FILE, Layer.Kind.STORE)
            .allMatch(kind -> origin.snapshot().layersOf(kind).equals(snapshot.layersOf(kind)));
    if (takesEdits
        || (hasSameSources && origin.snapshot().followed().equals(snapshot.followed()))) {
      return at(snapshot);
    }
    return at(
        withOverrides.computeIfAbsent(
            List.of(origin.snapshot(), snapshot),
            any -> origin.snapshot().withOverrides(snapshot.layersOf(Layer.Kind.OVERRIDES))));
  }

  BeanOrigins.Origin originOf(String beanName, Snapshot fallback) {
    return origins != null ? origins.of(beanName) : new BeanOrigins.Origin(fallback);
  }

  /** Returns the singletons by what they were made under. Most apps have one such group. */
  Map<BeanOrigins.Origin, List<Beans.Bean>> singletonsByOrigin(Snapshot fallback) {
    Map<BeanOrigins.Origin, List<Beans.Bean>> groups = new LinkedHashMap<>();
    for (Beans.Bean bean : beans.singletons()) {
      groups.computeIfAbsent(originOf(bean.name(), fallback), any -> new ArrayList<>()).add(bean);
    }
    return groups;
  }
}
