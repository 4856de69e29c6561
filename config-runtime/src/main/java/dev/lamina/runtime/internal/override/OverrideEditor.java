package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.commit.Committer;
import dev.lamina.runtime.internal.commit.Retries;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.notify.Cause;
import dev.lamina.runtime.internal.notify.ListenerResults;
import dev.lamina.runtime.internal.notify.Notifier;
import dev.lamina.runtime.internal.notify.RecordedChange;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.source.Environments;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one way in for overrides, from code, JMX and the command line. A refusal is an {@link
 * IllegalArgumentException} with no cause, so that any JMX client can read it.
 */
public final class OverrideEditor {
  private final Committer committer;
  private final Retries retries;
  private final Notifier notifier;
  private final OverridesInEffect inEffect;
  private final SetPlans sets;
  private final UndoPlans undos;
  private final Scheduler scheduler;
  private volatile @Nullable FleetOverrides fleet;

  /** The tree as operators see it, in which the app's own sources make further keys secret. */
  private final Supplier<Snapshot> shown;

  public OverrideEditor(
      OverridesInEffect inEffect,
      Committer committer,
      Retries retries,
      Notifier notifier,
      Scheduler scheduler,
      Environments environments,
      Supplier<Snapshot> shown) {
    this.shown = shown;
    this.scheduler = scheduler;
    this.inEffect = inEffect;
    this.committer = committer;
    this.retries = retries;
    this.notifier = notifier;
    this.sets = new SetPlans(inEffect, committer, scheduler, environments);
    this.undos = new UndoPlans(notifier.history(), inEffect, scheduler);
  }

  public OverrideChange make(Caller caller, ChangeRequest request) {
    return make(caller, request, tried -> Objections.none());
  }

  /**
   * Makes a change, or tries it.
   *
   * @param judge for a change that must apply: it gets a dry run, outside the lock, and what it
   *     returns has the last word inside the commit
   */
  public OverrideChange make(
      Caller caller, ChangeRequest request, Function<OverrideChange, Objections> judge) {
    Admission admission = admissionFor(caller);
    Cause cause = causeOf(request, admission, false);
    try {
      OverridePlan.Maker plan =
          switch (request.action()) {
            case SET, SET_FOR, SET_ALL, PERSIST -> sets.set(request, cause, admission);
            case UNSET -> sets.unset(request.subject(), cause, admission);
            case CLEAR -> sets.clear(request.subject(), cause);
            case UNDO -> undos.undo(request.number(), cause, admission);
          };
      if (!request.isDryRun() && !request.mustApply()) {
        return commit(caller, plan, Objections.none());
      }
      OverrideChange tried =
          committer.getForCaller(() -> inEffect.tryOut(plan.from(inEffect.sets())));
      Objections objections = request.mustApply() ? judge.apply(tried) : Objections.none();
      Refusal.ifAny(objections.to(Objects.requireNonNull(tried.trial()).leftAlone()));
      return request.isDryRun() ? tried : commit(caller, plan, objections);
    } catch (Refusal refusal) {
      if (!request.isDryRun()) {
        notifier.refused(causeOf(request, admission, true), refusal.faults, committer.version());
        flushForOperator(caller);
      }
      throw Fault.asException(refusal.faults);
    }
  }

  /**
   * Sets the values of a test. No binding can refuse them: one that they don't fit is left without
   * a value.
   *
   * @return what takes them back in the same way, and brings back the overrides that they replaced
   */
  public Runnable setForTest(Map<String, String> values) {
    Admission admission = admissionFor(Caller.TEST);
    ChangeRequest request = ChangeRequest.setAll(values);
    Cause cause = causeOf(request, admission, false);
    List<OverrideSets.Swap> swaps =
        commitForTest(
            current -> {
              // The items that a class has given would otherwise beat a method's whole list.
              List<Key> replaced =
                  cause.keys().stream()
                      .flatMap(key -> current.runtime().itemsOf(key).stream())
                      .toList();
              return sets.set(request, cause, admission)
                  .from(new OverrideSets(current.runtime().without(replaced), current.persisted()));
            });
    Cause end =
        new Cause(ChangeRequest.Action.UNSET.toString(), Caller.TEST, cause.keys(), "", null, "");
    return () -> {
      List<OverrideSets.Swap> unused =
          commitForTest(
              current -> {
                OverrideSets earlier = current;
                for (OverrideSets.Swap swap : swaps) {
                  earlier = earlier.with(swap.key(), swap.before());
                }
                return new OverridePlan(end, earlier);
              });
    };
  }

  private List<OverrideSets.Swap> commitForTest(OverridePlan.Maker plan) {
    try {
      return committer.getForCaller(
          () -> {
            List<OverrideSets.Swap> swaps = inEffect.commitForTest(plan.from(inEffect.sets()));
            retries.commitWaiting();
            return swaps;
          });
    } catch (Refusal refusal) {
      throw Fault.asException(refusal.faults);
    }
  }

  /** Takes back a change that has just been made. */
  public void takeBack(Caller caller, OverrideChange change, String reason) {
    Admission admission = admissionFor(caller);
    Cause cause =
        causeOf(ChangeRequest.undo(change.number()).with(reason, false, false), admission, false);
    try {
      OverrideChange unused =
          commit(
              caller,
              undos.putBack(change.number(), change.swaps, change.plan.stored(), cause, admission),
              Objections.none());
    } catch (Refusal refusal) {
      throw Fault.asException(refusal.faults);
    }
  }

  /**
   * The reason may quote a secret that is being set. If the change is refused, no tree can tell
   * which of its values are secret, so all but the shortest are taken to be.
   */
  private static Cause causeOf(ChangeRequest request, Admission admission, boolean isRefused) {
    List<Key> keys = new ArrayList<>();
    String reason = request.reason().strip();
    for (ChangeRequest.Value one : request.values()) {
      Key key = Key.of(String.valueOf(one.key()).strip());
      keys.add(key);
      if (!reason.isEmpty()
          && !one.value().isEmpty()
          && ((isRefused && one.value().length() > 3)
              || Masking.holdsSecret(admission.view().node(key), one.value()))) {
        reason = reason.replace(one.value(), Credentials.MASK);
      }
    }
    if (request.action() == ChangeRequest.Action.UNSET) {
      keys.add(Key.of(String.valueOf(request.subject()).strip()));
    }
    Duration duration =
        request.action() == ChangeRequest.Action.SET_FOR ? request.duration() : null;
    return new Cause(
        request.action().toString(),
        admission.caller(),
        keys,
        reason,
        duration == null || duration.isNegative() ? null : duration,
        "");
  }

  /** The app's code does not wait for listeners, since it may hold a lock that they need. */
  private OverrideChange commit(Caller caller, OverridePlan.Maker plan, Objections objections) {
    Supplier<OverrideChange> commit =
        () -> committer.getForCaller(() -> commitLocked(plan.from(inEffect.sets()), objections));
    if (isApp(caller)) {
      return commit.get();
    }
    List<OverrideChange> made = new ArrayList<>();
    ListenerResults listeners = notifier.awaitListenersOf(() -> made.add(commit.get()));
    made.get(0).listeners = listeners;
    flushForOperator(caller);
    return made.get(0);
  }

  private OverrideChange commitLocked(OverridePlan plan, Objections objections) {
    RecordedChange recorded = null;
    List<OverrideSets.Swap> swaps = List.of();
    if (!plan.cause().keys().isEmpty()) {
      swaps = inEffect.commit(plan, objections);
      recorded = Objects.requireNonNull(notifier.history().lastCommitted());
      undos.keep(recorded, swaps, plan.stored());
    }
    retries.commitWaiting();
    return new OverrideChange(plan, swaps, null, recorded);
  }

  private Admission admissionFor(Caller caller) {
    return new Admission(inEffect.rules, committer.snapshot(), shown.get(), caller);
  }

  /**
   * An operator gets the answer once the record is on disk. The app's code never waits for that.
   */
  private void flushForOperator(Caller caller) {
    if (!isApp(caller)) {
      notifier.history().flush();
    }
  }

  @SuppressWarnings("ReferenceEquality") // An operator may be called "app" too.
  private static boolean isApp(Caller caller) {
    return caller == Caller.APP;
  }

  /** Adds the layer of a fleet, which must be done only once. */
  public FleetOverrides joinFleet() {
    FleetOverrides joined = new FleetOverrides(inEffect, committer, retries, notifier, scheduler);
    retries.add(joined);
    fleet = joined;
    return joined;
  }

  /** Says whether the {@code overrides} option lets a key be changed. */
  public boolean allows(Key key) {
    return inEffect.rules.checkAllowed(key) == null;
  }

  /** Returns all overrides, the persisted ones first. */
  public List<OverrideStatus> statuses() {
    return inEffect.statuses(shown.get());
  }

  /** Returns when each override was made. It does not look at the app. */
  public List<Instant> times() {
    OverrideSets all = inEffect.sets();
    return Stream.of(all.persisted(), inEffect.fleet(), all.runtime())
        .flatMap(set -> set.all().stream())
        .map(OverrideEntry::time)
        .toList();
  }

  public String expiryNote(Key key) {
    FleetOverrides shared = fleet;
    return shared == null || inEffect.sets().runtime().get(key) != null
        ? inEffect.expiryNote(key)
        : shared.expiryNote(key);
  }

  /** Part of the start, when nothing is bound yet. Returns why they can't be used, if so. */
  public List<Fault> loadPersisted() {
    return inEffect.loadPersisted();
  }
}
