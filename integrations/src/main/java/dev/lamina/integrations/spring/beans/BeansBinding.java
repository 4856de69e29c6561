package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.context.AppCode;
import dev.lamina.integrations.spring.context.AppContext;
import dev.lamina.integrations.spring.sources.ChangedKeys;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.bindings.WriteLog;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Has the beans of one Spring Boot context reconciled: at each change that concerns them, and again
 * for as long as a step fails or a bean that the change has passed by is still being made.
 */
final class BeansBinding extends Binding<Reconciliation> {
  private static final long PAUSE_NANOS = 250_000_000L;
  private static final int PAUSES_BETWEEN_ATTEMPTS = 8;

  private final Engine engine;
  private final AppContext app;
  private final BeanOrigins origins;
  private final Writes writes;
  private final Function<ConfigurableApplicationContext, Survey> surveys;
  private final boolean takesEdits;
  private final boolean reachesBeans;

  /** Null until it is registered, which happens on a thread of the app's, and must not wait. */
  private volatile @Nullable Snapshot inEffect;

  private volatile boolean isRegistered;
  private final AtomicBoolean isWatching = new AtomicBoolean();

  // The committer's lock guards these.
  private @Nullable Reconciliation written;
  private boolean isUnsettled;
  private int pausesLeft;

  BeansBinding(
      Engine engine,
      AppContext app,
      BeanOrigins origins,
      Writes writes,
      Function<ConfigurableApplicationContext, Survey> surveys) {
    super(List.of(Key.ROOT));
    this.engine = engine;
    this.app = app;
    this.origins = origins;
    this.writes = writes;
    this.surveys = surveys;
    this.takesEdits = engine.options().is(Option.BEANS, "live");
    this.reachesBeans = !engine.options().is(Option.BEANS, "off");
  }

  void register() {
    engine.bindings().registerTolerantly(List.of(this));
    isRegistered = true;
    origins.startIsOver();
    if (origins.isWaiting()) {
      watch();
    }
  }

  /** An override that has the value of an edit is a change for beans that have not got the edit. */
  @Override
  protected boolean followsEveryChange() {
    return true;
  }

  @Override
  protected @Nullable ClassLoader loader() {
    ConfigurableApplicationContext context = app.get();
    return context == null ? null : context.getBeanFactory().getBeanClassLoader();
  }

  @Override
  protected @Nullable Reconciliation prepare(Snapshot candidate, Binder binder) {
    ConfigurableApplicationContext context = app.get();
    Snapshot before = inEffect;
    if (context == null || before == null || !isRegistered) {
      return null;
    }
    Snapshot onlyOverrides = before.withOverrides(candidate.layersOf(Layer.Kind.OVERRIDES));
    Set<Key> changed =
        ChangedKeys.between(
            before, takesEdits ? candidate : onlyOverrides, context.getEnvironment());
    if (changed.isEmpty()) {
      return null;
    }
    boolean bringsValues =
        !ChangedKeys.newOverrides(before, candidate).isEmpty()
            || (takesEdits
                && !ChangedKeys.between(onlyOverrides, candidate, context.getEnvironment())
                    .isEmpty());
    Reconciliation change =
        new Reconciliation(surveys.apply(context), before, candidate, changed, bringsValues);
    binder.faults().addAll(refusalsOf(change, () -> change.plan(reachesBeans)));
    return change;
  }

  @Override
  protected void write(@Nullable Reconciliation change, WriteLog log) {
    if (change != null) {
      written = change;
      log.beforeWriting("Spring's beans", () -> takeBack(change));
      refusalsOf(change, change::write).forEach(log::refuse);
    }
  }

  @Override
  protected void addLeftAlone(@Nullable Reconciliation change, Map<String, String> readers) {
    if (change != null) {
      readers.putAll(change.outcome.leftAlone);
    }
  }

  private List<Fault> refusalsOf(Reconciliation change, Runnable work) {
    try {
      app.code()
          .<@Nullable Void>run(
              () -> {
                work.run();
                return null;
              });
    } catch (RuntimeException | LinkageError e) {
      change.abandon(e);
    }
    if (app.code().isHanging()) {
      tryAgain();
    }
    return change.outcome.refusals;
  }

  private void takeBack(Reconciliation change) {
    written = null;
    try {
      if (app.code().run(change::takeBack)) {
        return;
      }
    } catch (AppCode.Hangs e) {
      // It is a problem until it returns.
    }
    reconcile();
  }

  @Override
  protected void commit(@Nullable Reconciliation change, Snapshot snapshot) {
    inEffect = snapshot;
    if (change != null && change == written) {
      publish(change.outcome);
    } else if (change != null) {
      // It has registered during this change, and so was not asked to write.
      tryAgain();
    }
    if (isRegistered) {
      written = null;
      if (origins.isWaiting()) {
        watch();
      }
    }
  }

  private void publish(Outcome outcome) {
    writes.notes = Map.copyOf(outcome.notes);
    writes.problems = outcome.problems.stream().distinct().limit(Limits.PROBLEMS).toList();
    isUnsettled = false;
    if (outcome.isToBeRepeated || app.code().isHanging()) {
      tryAgain();
    }
  }

  private void tryAgain() {
    isUnsettled = true;
    pausesLeft = PAUSES_BETWEEN_ATTEMPTS;
    watch();
  }

  private void watch() {
    if (reachesBeans && isWatching.compareAndSet(false, true)) {
      engine
          .scheduler()
          .at(
              engine.scheduler().now() + PAUSE_NANOS,
              () -> engine.runBetweenChanges(this::lookAgain));
    }
  }

  private void lookAgain() {
    isWatching.set(false);
    if (app.get() == null) {
      return;
    } else if (origins.takeNewlyFinished() || (isUnsettled && --pausesLeft <= 0)) {
      reconcile();
      engine.logProblems();
    }
    if (isUnsettled || origins.isWaiting()) {
      watch();
    }
  }

  private void reconcile() {
    ConfigurableApplicationContext context = app.get();
    Snapshot snapshot = inEffect;
    if (context != null && snapshot != null) {
      // A call that returns during this attempt may write after the attempt has passed its slot.
      boolean wasHanging = app.code().isHanging();
      Reconciliation again =
          new Reconciliation(surveys.apply(context), snapshot, snapshot, Set.of(), false);
      List<Fault> unused =
          refusalsOf(
              again,
              () -> {
                again.plan(reachesBeans);
                again.write();
              });
      again.outcome.isToBeRepeated |= wasHanging;
      publish(again.outcome);
    }
  }

  @Override
  protected void addProblems(List<Fault> problems) {
    problems.addAll(app.code().problems());
    problems.addAll(writes.problems);
  }

  @Override
  protected BindingStatus status() {
    ConfigurableApplicationContext context = app.get();
    long count = writes.all().stream().filter(one -> !one.record().isUnwritten()).count();
    return new BindingStatus(
        "the beans of " + (context == null ? "a closed context" : AppContext.nameOf(context)),
        takesEdits ? "all keys" : reachesBeans ? "overrides" : "nothing",
        "Spring",
        "live",
        count == 0 ? "current" : count + " written");
  }
}
