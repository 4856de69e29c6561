package dev.lamina.runtime.internal.live;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.List;

/**
 * A candidate snapshot with everything bound that it touches. It is published whole, or dropped.
 */
final class PreparedChange {
  private final Engine engine;
  final List<Layer> sources;
  final List<Layer> overriding;
  private final Snapshot candidate;
  final Diff diff;
  private final long registrations;
  final List<Prepared<?>> prepared = new ArrayList<>();
  private final List<Fault> errors = new ArrayList<>();

  PreparedChange(Engine engine, List<Layer> sources, List<Layer> overriding) {
    this.engine = engine;
    this.sources = sources;
    this.overriding = overriding;
    candidate = engine.merge(sources, overriding);
    errors.addAll(candidate.faults());
    diff = new Diff(engine.current, errors.isEmpty() ? candidate : engine.current);
    registrations = engine.bindings.registrations();
    if (errors.isEmpty()) {
      for (Binding<?> binding : engine.bindings.troubledOrAt(diff.touched())) {
        if (binding.isTouchedBy(diff) || binding.isDegraded() || binding.isStale) {
          prepare(binding);
        }
      }
    }
  }

  private void prepare(Binding<?> binding) {
    Prepared<?> attempt = engine.bindings.prepare(binding, candidate, List.of());
    // One that already serves a fallback must not block changes that make it no worse.
    // A stale one has missed a change that is already published, and too late to refuse.
    if (attempt.isValid()
        || binding.alreadyHas(attempt.faults)
        || (binding.isStale && !binding.isTouchedBy(diff))) {
      prepared.add(attempt);
      return;
    }
    for (Fault fault : attempt.faults) {
      if (!fault.isWarning() && !errors.contains(fault)) {
        errors.add(fault);
      }
    }
  }

  /** Returns why the candidate is refused. If there is nothing, it may be published. */
  List<Fault> errors() {
    return errors;
  }

  Snapshot candidate() {
    return candidate;
  }

  void publish(Cause cause) {
    Bindings bindings = engine.bindings;
    Snapshot before = engine.current;
    List<Binding<?>> late = bindings.publish(this, registrations);
    for (Prepared<?> ready : prepared) {
      bindings.orFallback(ready, List.of()).commit(engine);
    }
    // Classes that initialized meanwhile had no say in this change, and still have the old values.
    for (Binding<?> binding : late) {
      bindings
          .orFallback(bindings.prepare(binding, candidate, List.of()), List.of())
          .commit(engine);
    }
    engine.published(before, diff, cause);
  }
}
