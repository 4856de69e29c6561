package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;

/** A context with what Lamina has written to its beans. */
final class BoundContext {
  final AppContext app;
  private final Snapshot atStart;
  private volatile @Nullable BeansBinding binding;
  private WeakReference<@Nullable TargetVerdicts> verdicts = new WeakReference<>(null);

  BoundContext(AppContext app, Snapshot atStart) {
    this.app = app;
    this.atStart = atStart;
  }

  /** From now on, changes reach its beans. */
  void bindBeans(Engine engine) {
    if (binding == null) {
      BeansBinding made = new BeansBinding(engine, app, atStart);
      engine.bindings().registerTolerantly(List.of(made));
      binding = made;
    }
  }

  Set<String> writtenIds() {
    BeansBinding known = binding;
    return known == null ? Set.of() : known.lastWrites.keySet();
  }

  void close() {
    BeansBinding known = binding;
    if (known != null) {
      known.close();
    }
  }

  /** It is kept for the keys of one answer, and is of no use after a change. */
  synchronized TargetVerdicts verdicts(ConfigurableApplicationContext context, Snapshot snapshot) {
    TargetVerdicts known = verdicts.get();
    if (known == null || known.snapshot != snapshot) {
      known = new TargetVerdicts(app, context, binding, snapshot);
      verdicts = new WeakReference<>(known);
    }
    return known;
  }
}
