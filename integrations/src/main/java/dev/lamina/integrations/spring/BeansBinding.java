package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.bindings.WriteLog;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;

/** Gives the beans of one Spring Boot context the values that a change has for them. */
final class BeansBinding extends Binding<BeanChange> {
  private final AppContext app;
  private final Log log;
  private final boolean takesEdits;
  final boolean reachesBeans;

  /** What the beans were made under. Unless they take edits, they go on seeing its files. */
  final Snapshot atStart;

  /** By the ids of their targets. They change only under the committer's lock. */
  final Map<String, LastWrite> lastWrites = new ConcurrentHashMap<>();

  /** The targets that were left with a value which no source has, as their default is not known. */
  final Set<String> withoutDefault = ConcurrentHashMap.newKeySet();

  private volatile Snapshot inEffect;

  BeansBinding(Engine engine, AppContext app, Snapshot atStart) {
    super(List.of(Key.ROOT));
    this.app = app;
    this.log = engine.log();
    this.takesEdits = engine.options().is(Option.BEANS, "live");
    this.reachesBeans = !engine.options().is(Option.BEANS, "off");
    this.atStart = atStart;
    this.inEffect = engine.snapshot();
  }

  boolean takesEdits() {
    return takesEdits;
  }

  /** An override that has the value of an edit is a change for beans that have not got the edit. */
  @Override
  protected boolean followsEveryChange() {
    return true;
  }

  @Override
  protected @Nullable ClassLoader loader() {
    ConfigurableApplicationContext context = app.get();
    return context == null ? null : context.getClassLoader();
  }

  @Override
  protected @Nullable BeanChange prepare(Snapshot candidate, Binder binder) {
    ConfigurableApplicationContext context = app.get();
    Snapshot before = inEffect;
    if (context == null
        || candidate == before
        || (!takesEdits && overridesOf(candidate).equals(overridesOf(before)))) {
      return null;
    }
    try {
      BeanChange change =
          new BeanChange(
              snapshot -> ContextVersion.of(app, context, snapshot),
              seenByBeans(before),
              seenByBeans(candidate),
              before,
              lastWrites);
      change.after.run(
          () -> change.plan(app.beans(context), context.getBeanFactory(), reachesBeans));
      binder.faults().addAll(change.errors);
      return change;
    } catch (RuntimeException | LinkageError e) {
      // Beans that Lamina can't read must not block log levels and
      // the rest. Verdicts are read back.
      log.warn(
          "this change does not reach Spring's beans; please report " + StackTraces.describe(e));
      binder.faults().addAll(OverrideGuard.checkWithoutBeans(before, candidate));
      return null;
    }
  }

  private static List<Layer> overridesOf(Snapshot snapshot) {
    return snapshot.layersOf(Layer.Kind.OVERRIDES);
  }

  private Snapshot seenByBeans(Snapshot snapshot) {
    return takesEdits ? snapshot : atStart.withOverrides(overridesOf(snapshot));
  }

  /** A setter may check its value against another property, so one that throws is tried again. */
  @Override
  protected void write(@Nullable BeanChange change, WriteLog writes) {
    if (change == null) {
      return;
    }
    Map<Step, Throwable> failed = new LinkedHashMap<>();
    for (List<Step> open = change.steps; !open.isEmpty(); ) {
      failed.clear();
      for (Step step : open) {
        Throwable thrown = attempt(step, change, writes);
        if (thrown != null) {
          failed.put(step, thrown);
        }
      }
      open = failed.size() < open.size() ? List.copyOf(failed.keySet()) : List.of();
    }
    failed.forEach(
        (step, thrown) ->
            writes.refuse(
                change.refusal(step.target(), BeanErrors.ofSetter(step.target(), thrown, change))));
    if (failed.isEmpty()) {
      change.constraints.stream()
          .map(one -> one.checkWritten(change))
          .filter(Objects::nonNull)
          .forEach(writes::refuse);
    }
  }

  private @Nullable Throwable attempt(Step step, BeanChange change, WriteLog writes) {
    Target target = step.target();
    String id = target.id();
    LastWrite earlier = lastWrites.get(id);
    boolean hadNoDefault = withoutDefault.contains(id);
    writes.beforeWriting(target.name(), () -> keep(id, earlier, hadNoDefault));
    Runnable action = step.action();
    if (action != null) {
      Undo putBack = target.remember(change.before);
      writes.beforeWriting(target.name(), () -> change.before.run(putBack));
      try {
        change.after.run(() -> putBack.watch(action));
      } catch (OutOfMemoryError e) {
        throw e;
      } catch (RuntimeException | Error e) {
        return e;
      }
    }
    LastWrite next = step.next();
    keep(
        id,
        next == null ? null : new LastWrite(LastWrite.copyOfValue(target), next.text(), next.own()),
        hadNoDefault || step.losesDefault());
    return null;
  }

  private void keep(String id, @Nullable LastWrite lastWrite, boolean hasNoDefault) {
    lastWrites.compute(id, (any, old) -> lastWrite);
    if (hasNoDefault) {
      withoutDefault.add(id);
    } else {
      withoutDefault.remove(id);
    }
  }

  @Override
  protected void commit(@Nullable BeanChange change, Snapshot snapshot) {
    inEffect = snapshot;
  }

  @Override
  protected BindingStatus status() {
    ConfigurableApplicationContext context = app.get();
    return new BindingStatus(
        "the beans of " + (context == null ? "a closed context" : AppContext.nameOf(context)),
        takesEdits ? "all keys" : reachesBeans ? "overrides" : "nothing",
        "Spring",
        "live",
        lastWrites.isEmpty() ? "current" : lastWrites.size() + " written");
  }
}
