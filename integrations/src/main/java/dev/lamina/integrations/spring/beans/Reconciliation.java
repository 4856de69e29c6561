package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.slots.LeftAlone;
import dev.lamina.integrations.spring.slots.SlotRecord;
import dev.lamina.integrations.spring.slots.Text;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to bring the slots of a context to what a snapshot wants: planned, then carried out.
 */
final class Reconciliation {
  final Outcome outcome;
  private final Survey survey;
  private final Snapshot before;
  private final Snapshot after;
  private final List<Constraints> constraints = new ArrayList<>();
  private List<Step> steps = List.of();

  /** The last one first. The caller reads it after a setter has hung. */
  private final Deque<Runnable> takeBacks = new ConcurrentLinkedDeque<>();

  /**
   * @param mayBeRefused false if the change only ends overrides, or if there is no change at all
   */
  Reconciliation(
      Survey survey, Snapshot before, Snapshot after, Set<Key> changed, boolean mayBeRefused) {
    this.survey = survey;
    this.before = before;
    this.after = after;
    this.outcome =
        new Outcome(
            new Messages(survey.at(before), survey.at(after), changed),
            mayBeRefused ? changed : Set.of());
  }

  /** Converts and validates, and writes nothing. With {@code beans=off} it only guards. */
  void plan(boolean reachesBeans) {
    // 1. An override must not run as code, whether in a bean of now or in one that is made later.
    if (!outcome.refusable.isEmpty()) {
      outcome.refusals.addAll(new OverrideGuard(survey, before, after).check());
    }
    if (!outcome.refusals.isEmpty() || !reachesBeans) {
      return;
    }
    // 2. The singletons.
    Plan plan = new Plan(survey, before, after, outcome);
    steps = plan.steps;
    // 3. The beans that are yet to be made.
    if (!outcome.refusable.isEmpty()) {
      BeanOrigins.Origin origin = new BeanOrigins.Origin(before);
      InjectionIndex index =
          new InjectionIndex(survey, survey.beans.toCome(), origin, survey.at(after), false);
      index
          .injectionsOf(outcome.refusable)
          .forEach(one -> outcome.tryForTheNextStart(one, survey.at(after)));
    }
    // 4. Rules across the properties of one bean.
    if (outcome.refusals.isEmpty() && before != after) {
      constraints.addAll(Constraints.of(plan));
      constraints.forEach(one -> validate(one, one::violationOfTrial));
    }
  }

  private void validate(Constraints one, Supplier<@Nullable String> check) {
    try {
      outcome.violated(one.injection(), check.get());
    } catch (RuntimeException e) {
      if (outcome.mayRefuseFor(one.injection())) {
        outcome.conversionFailed(one.injection(), e);
      }
    }
  }

  /** A setter may check its value against another property, so one that fails is tried again. */
  void write() {
    Map<Step, RuntimeException> failed = new LinkedHashMap<>();
    for (List<Step> open = steps; !open.isEmpty(); ) {
      failed.clear();
      for (Step step : open) {
        try {
          step.wanted().access(step.slot(), step.injection().name(), () -> carryOut(step));
        } catch (RuntimeException e) {
          failed.put(step, e);
        }
      }
      open = failed.size() < open.size() ? List.copyOf(failed.keySet()) : List.of();
    }
    failed.forEach(this::noteFailure);
    if (outcome.refusals.isEmpty()) {
      constraints.forEach(one -> validate(one, one::violationOfBean));
    }
  }

  private Step carryOut(Step step) {
    Injection injection = step.injection();
    SlotRecord known = survey.writes.recordOf(step.slot());
    SlotRecord record =
        known != null ? known : new SlotRecord(step.slot(), ((Step.Write) step).given());
    Writes.Written written = new Writes.Written(step.slot(), injection, record);
    EnvironmentAt earlier = survey.wantedBy(survey.originOf(injection.beanName(), before), before);
    Runnable takeBack = record.checkpoint(() -> injection.valueIn(earlier));
    takeBacks.push(
        () -> earlier.access(step.slot(), injection.name(), () -> keeping(written, takeBack)));
    keeping(
        written,
        () -> {
          if (step instanceof Step.Write write) {
            record.write(write.text(), write.value(), write.isWhole(), write.replaced());
          } else if (step instanceof Step.Undo undo) {
            record.restore(undo.text(), () -> injection.valueIn(undo.wanted()));
          }
        });
    return step;
  }

  /** The thread that writes also keeps the record, so that it is there even after a deadline. */
  private Writes.Written keeping(Writes.Written written, Runnable operation) {
    try {
      operation.run();
      return written;
    } finally {
      survey.writes.keep(written);
    }
  }

  private void noteFailure(Step step, RuntimeException thrown) {
    if (!(thrown instanceof LeftAlone why)) {
      outcome.setterFailed(step.injection(), thrown);
      return;
    }
    Text wanted = step.injection().textIn(step.wanted());
    SlotRecord record = survey.writes.recordOf(step.slot());
    Text left =
        record != null ? record.text() : step instanceof Step.Write write ? write.given() : wanted;
    outcome.leftAlone(step.injection(), step.slot(), wanted, left, why);
  }

  /** Notes that planning or writing has been cut short, as by code of the app's that hangs. */
  void abandon(Throwable thrown) {
    steps = List.of();
    constraints.clear();
    outcome.couldNotFinish(thrown);
  }

  /** Puts back all that {@link #write} has done. Returns whether that has succeeded. */
  boolean takeBack() {
    boolean isComplete = true;
    for (Runnable takeBack; (takeBack = takeBacks.poll()) != null; ) {
      try {
        takeBack.run();
      } catch (RuntimeException e) {
        isComplete = false;
      }
    }
    return isComplete;
  }
}
