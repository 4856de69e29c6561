package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.commit.Committer;
import dev.lamina.runtime.internal.commit.Proposal;
import dev.lamina.runtime.internal.commit.Retries;
import dev.lamina.runtime.internal.commit.Trial;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.notify.Cause;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.state.SavedOverride;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.ProblemSource;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The runtime and persisted overrides. All that changes them needs the committer's lock. */
public final class OverridesInEffect implements Retries.Waiting, ProblemSource {
  private static final String WOULD_EXPOSE = "the override stays, since without it: ";

  /** A plan as the committer takes it. */
  private final class Next implements Proposal {
    final OverridePlan plan;
    final List<OverrideSets.Swap> swaps;
    final Objections objections;
    boolean isForTest;

    Next(OverridePlan plan, Objections objections) {
      this.plan = plan;
      this.swaps = sets.swapsTo(plan.next(), plan.cause().keys());
      this.objections = objections;
    }

    @Override
    public Snapshot applyTo(Snapshot current) {
      return withOverrides(current, plan.next(), fleet);
    }

    @Override
    public List<Fault> lastObjections(Map<String, String> leftAlone) {
      return objections.to(leftAlone);
    }

    @Override
    public Map<Key, HistoryEntry.Persisted> persisted() {
      return plan.stored().stream().collect(Collectors.toMap(StoredSwap::key, StoredSwap::shown));
    }

    @Override
    public void persist(Snapshot candidate) {
      try {
        if (store != null && !plan.stored().isEmpty()) {
          store.update(plan.stored(), candidate);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e.getMessage(), e);
      }
    }

    @Override
    public boolean isForTest() {
      return isForTest;
    }

    @Override
    public void accepted() {
      sets = plan.next();
    }
  }

  /** Not a lambda, since the first one costs tens of milliseconds before main. */
  private final class Loaded implements Proposal {
    @Override
    public Snapshot applyTo(Snapshot current) {
      return withOverrides(current, sets, fleet);
    }
  }

  final OverrideRules rules;
  final @Nullable PersistedOverrides store;
  private final Committer committer;
  private final Supplier<@Nullable Proposal> refusedEdits;
  private final Scheduler scheduler;
  private final Expiries expiries;
  private volatile OverrideSets sets = new OverrideSets(OverrideSet.EMPTY, OverrideSet.EMPTY);
  private volatile OverrideSet fleet = OverrideSet.empty(Layer.FLEET);
  private volatile List<Fault> overdue = List.of();

  /**
   * Starts with none.
   *
   * @param refusedEdits gives the versions of sources that are waiting, if any
   */
  public OverridesInEffect(
      Committer committer,
      Retries retries,
      Supplier<@Nullable Proposal> refusedEdits,
      Scheduler scheduler,
      Options options) {
    this.committer = committer;
    this.refusedEdits = refusedEdits;
    this.scheduler = scheduler;
    this.expiries = new Expiries(scheduler, () -> committer.runLocked(retries::commitWaiting));
    this.rules = new OverrideRules(options);
    Path state = options.path(Option.STATE);
    this.store = state == null ? null : new PersistedOverrides(state, options);
  }

  /** The fleet's overrides lie above the persisted ones, and below those of this run. */
  private static Snapshot withOverrides(Snapshot current, OverrideSets own, OverrideSet fleet) {
    return current.withOverrides(List.of(own.persisted().layer, fleet.layer, own.runtime().layer));
  }

  Snapshot withFleet(Snapshot current, OverrideSet next) {
    return withOverrides(current, sets, next);
  }

  OverrideSet fleet() {
    return fleet;
  }

  void fleetIsNow(OverrideSet next) {
    fleet = next;
  }

  /** Returns what the state folder has now for some keys. */
  Map<Key, SavedOverride> stored(Predicate<Key> wanted) {
    return store == null ? Map.of() : store.stored(wanted);
  }

  List<Fault> loadPersisted() {
    sets =
        new OverrideSets(
            sets.runtime(), OverrideSet.EMPTY.with(store == null ? List.of() : store.load(rules)));
    return committer.load(new Loaded());
  }

  OverrideSets sets() {
    return sets;
  }

  /** Returns what a plan would do, or throws the refusal that it would get. */
  OverrideChange tryOut(OverridePlan plan) {
    Next next = new Next(plan, Objections.none());
    Refusal.ifAny(beyondLimit(plan));
    Trial trial = committer.tryOut(next);
    Proposal edits = trial.errors().isEmpty() ? null : refusedEdits.get();
    Trial withEdits = edits == null ? trial : committer.tryOut(next.and(edits));
    if (!withEdits.errors().isEmpty()) {
      throw new Refusal(explained(plan, trial.errors()));
    }
    try {
      if (store != null && !plan.stored().isEmpty()) {
        store.checkUpdate(plan.stored(), withEdits.candidate());
      }
    } catch (IOException e) {
      throw new Refusal(String.valueOf(e.getMessage()));
    }
    return new OverrideChange(plan, next.swaps, withEdits, null);
  }

  /** Puts a plan into effect and returns what it has swapped, or throws a refusal. */
  List<OverrideSets.Swap> commit(OverridePlan plan, Objections objections) {
    Refusal.ifAny(beyondLimit(plan));
    Next next = new Next(plan, objections);
    for (OverrideSets.Swap swap : next.swaps) {
      OverrideEntry override = swap.after().runtime();
      if (override != null && override.expiresAt() != OverrideEntry.NEVER) {
        expiries.add(override, sets.runtime());
      }
    }
    try {
      List<Fault> errors = committer.commit(plan.cause(), next);
      // The override may be the missing half of an edit that was refused.
      Proposal edits = errors.isEmpty() ? null : refusedEdits.get();
      if (edits == null || !committer.commit(plan.cause(), next.and(edits)).isEmpty()) {
        Refusal.ifAny(explained(plan, errors));
      }
      return next.swaps;
    } catch (UncheckedIOException e) {
      throw new Refusal(String.valueOf(e.getMessage()));
    }
  }

  /** Puts a test's values into effect, or takes them back. Returns what it has swapped. */
  List<OverrideSets.Swap> commitForTest(OverridePlan plan) {
    Next next = new Next(plan, Objections.none());
    next.isForTest = true;
    Refusal.ifAny(committer.commit(plan.cause(), next));
    return next.swaps;
  }

  private List<Fault> beyondLimit(OverridePlan plan) {
    return plan.next().size() > Math.max(Limits.OVERRIDES, sets.size())
        ? List.of(
            Fault.error("", "", "that is more than the limit of 10,000 overrides; clear some"))
        : List.of();
  }

  /** Where overrides go, the fault lies in a value that the operator has not given. */
  private static List<Fault> explained(OverridePlan plan, List<Fault> faults) {
    boolean removes =
        plan.cause().keys().stream().map(plan.next()::get).allMatch(left -> left.runtime() == null)
            && !plan.cause().action().equals(ChangeRequest.Action.PERSIST.toString());
    return faults.stream()
        .map(
            fault ->
                !removes || fault.key().isEmpty()
                    ? fault
                    : Fault.error(fault.place(), fault.key(), WOULD_EXPOSE + fault.message()))
        .toList();
  }

  /** Removes what has run out. */
  @Override
  public boolean commitWaiting() {
    List<Key> expired = expiries.due(sets.runtime());
    List<Fault> stuck = new ArrayList<>();
    boolean removed = expired.size() > 1 && expire(expired).isEmpty();
    for (int i = 0; i < expired.size() && !removed; i++) {
      List<Fault> faults = expire(expired.subList(i, i + 1));
      removed = faults.isEmpty();
      stuck.addAll(faults);
    }
    overdue = removed ? List.of() : stuck;
    return removed;
  }

  private List<Fault> expire(List<Key> keys) {
    OverrideSets rest = new OverrideSets(sets.runtime().without(keys), sets.persisted());
    try {
      List<OverrideSets.Swap> unused =
          commit(new OverridePlan(Cause.expiryOf(keys), rest), Objections.none());
      return List.of();
    } catch (Refusal refusal) {
      return refusal.faults;
    }
  }

  String expiryNote(Key key) {
    OverrideEntry override = sets.runtime().get(key);
    return override == null ? "" : override.expiryNote(scheduler.now());
  }

  /** Returns all overrides, those of the lowest layer first. */
  List<OverrideStatus> statuses(Snapshot view) {
    long now = scheduler.now();
    OverrideSets all = sets;
    List<OverrideStatus> statuses = new ArrayList<>();
    all.persisted().all().forEach(override -> statuses.add(override.status(view, now, true)));
    fleet.all().forEach(override -> statuses.add(override.status(view, now, false)));
    all.runtime().all().forEach(override -> statuses.add(override.status(view, now, false)));
    return statuses;
  }

  @Override
  public void addProblems(List<Fault> problems) {
    problems.addAll(overdue);
    problems.addAll(store == null ? List.of() : store.problems());
  }
}
