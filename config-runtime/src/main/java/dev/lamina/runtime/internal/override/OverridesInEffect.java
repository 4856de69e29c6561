package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.commit.Committer;
import dev.lamina.runtime.internal.commit.Proposal;
import dev.lamina.runtime.internal.commit.Retries;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.notify.Cause;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.ProblemSource;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The runtime and persisted overrides, and the proposals that change them. Each change needs the
 * committer's lock, and returns why it is refused, or nothing.
 */
public final class OverridesInEffect implements Retries.Waiting, ProblemSource {
  private static final String WOULD_EXPOSE = "the override stays, since without it: ";

  record Sets(OverrideSet runtime, OverrideSet persisted) {}

  /** Both sets as they are to be, and what that means for the state folder. */
  private final class Next implements Proposal {
    final OverrideSet nextRuntime;
    final OverrideSet nextPersisted;
    final List<OverrideEntry> save;
    final List<Key> erase;

    Next(OverrideSet nextRuntime) {
      this(nextRuntime, persisted, List.of(), List.of());
    }

    Next(
        OverrideSet nextRuntime,
        OverrideSet nextPersisted,
        List<OverrideEntry> save,
        List<Key> erase) {
      this.nextRuntime = nextRuntime;
      this.nextPersisted = nextPersisted;
      this.save = save;
      this.erase = erase;
    }

    @Override
    public Snapshot applyTo(Snapshot current) {
      return current.withOverrides(List.of(nextPersisted.layer, nextRuntime.layer));
    }

    @Override
    public void persist(Snapshot candidate) {
      try {
        if (store != null && save.size() + erase.size() > 0) {
          store.update(save, erase, candidate);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e.getMessage(), e);
      }
    }

    @Override
    public void accepted() {
      runtime = nextRuntime;
      persisted = nextPersisted;
    }
  }

  private final Committer committer;
  private final Supplier<@Nullable Proposal> refusedEdits;
  private final Scheduler scheduler;
  private final OverrideRules rules;
  private final @Nullable PersistedOverrides store;
  private volatile OverrideSet runtime = OverrideSet.EMPTY;
  private volatile OverrideSet persisted = OverrideSet.EMPTY;
  private volatile List<Fault> overdue = List.of();
  private final Expiries expiries;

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

  OverrideRules rules() {
    return rules;
  }

  boolean canPersist() {
    return store != null;
  }

  List<Fault> loadPersisted() {
    persisted = OverrideSet.EMPTY.with(store == null ? List.of() : store.load(rules));
    return committer.load(new Next(runtime));
  }

  List<Fault> put(Cause cause, List<OverrideEntry> added) {
    noteExpiries(added);
    return commit(cause, new Next(runtime.with(added)));
  }

  private void noteExpiries(List<OverrideEntry> added) {
    for (OverrideEntry override : added) {
      if (override.expiresAt() != OverrideEntry.NEVER) {
        expiries.add(override, runtime);
      }
    }
  }

  List<Fault> persist(Cause cause, OverrideEntry override) {
    List<OverrideEntry> added = List.of(override);
    return commit(
        cause,
        new Next(
            runtime.without(runtime.withItems(override.key())),
            persisted.with(added),
            added,
            List.of()));
  }

  Sets sets() {
    return new Sets(runtime, persisted);
  }

  /** Puts back what a change has replaced, but for the overrides that have changed again since. */
  List<Fault> takeBack(Caller caller, OverrideChange change) {
    OverrideSet.Reversal ofRuntime =
        runtime.reversal(change.before.runtime, change.after.runtime, change.keys());
    OverrideSet.Reversal ofPersisted =
        persisted.reversal(change.before.persisted, change.after.persisted, change.keys());
    noteExpiries(ofRuntime.restored());
    return commit(
        new Cause("undo", caller, change.keys()),
        new Next(
            runtime.without(ofRuntime.removed()).with(ofRuntime.restored()),
            persisted.without(ofPersisted.removed()).with(ofPersisted.restored()),
            ofPersisted.restored(),
            ofPersisted.removed()));
  }

  /** A list that was set as a whole goes as a whole. */
  List<Fault> unset(Caller caller, Key key) {
    List<Key> keys = runtime.withItems(key);
    return remove("unset", caller, keys, Set.copyOf(keys)::contains);
  }

  List<Fault> clear(Caller caller, Key prefix, Predicate<Key> isCleared) {
    List<Key> keys = new ArrayList<>(runtime.keysAtOrBelow(prefix));
    keys.addAll(persisted.keysAtOrBelow(prefix));
    return remove("clear", caller, keys, isCleared);
  }

  /** Removes the overrides that fit the test, among these keys and among those on disk. */
  private List<Fault> remove(
      String action, Caller caller, List<Key> candidates, Predicate<Key> isRemoved) {
    Set<Key> stored = new LinkedHashSet<>(store == null ? List.of() : store.stored(isRemoved));
    Set<Key> all = new LinkedHashSet<>();
    for (Key key : candidates.stream().filter(isRemoved).toList()) {
      OverrideEntry own = runtime.get(key);
      if (own != null) {
        all.add(own.key());
      }
      OverrideEntry saved = persisted.get(key);
      if (saved != null) {
        stored.add(saved.key());
      }
    }
    all.addAll(stored);
    if (all.isEmpty()) {
      return List.of();
    }
    List<Key> keys = List.copyOf(all);
    Next next =
        new Next(runtime.without(keys), persisted.without(keys), List.of(), List.copyOf(stored));
    return exposing(commit(new Cause(action, caller, keys), next));
  }

  private static List<Fault> exposing(List<Fault> faults) {
    return faults.stream()
        .map(
            fault ->
                fault.key().isEmpty()
                    ? fault
                    : Fault.error(fault.place(), fault.key(), WOULD_EXPOSE + fault.message()))
        .toList();
  }

  private List<Fault> commit(Cause cause, Next next) {
    int count = next.nextRuntime.size() + next.nextPersisted.size();
    if (count > Limits.OVERRIDES && count > runtime.size() + persisted.size()) {
      return List.of(
          Fault.error("", "", "that is more than the limit of 10,000 overrides; clear some"));
    }
    try {
      List<Fault> errors = committer.commit(cause, next);
      // The override may be the missing half of an edit that was refused.
      Proposal edits = errors.isEmpty() ? null : refusedEdits.get();
      return edits != null && committer.commit(cause, next.and(edits)).isEmpty()
          ? List.of()
          : errors;
    } catch (UncheckedIOException e) {
      return List.of(Fault.error("", "", String.valueOf(e.getMessage())));
    }
  }

  /** Removes what has run out. */
  @Override
  public boolean commitWaiting() {
    List<Key> expired = expiries.due(runtime);
    List<Fault> stuck = new ArrayList<>();
    boolean removed = expired.size() > 1 && expire(expired).isEmpty();
    for (int i = 0; i < expired.size() && !removed; i++) {
      List<Fault> faults = expire(expired.subList(i, i + 1));
      removed = faults.isEmpty();
      stuck.addAll(exposing(faults));
    }
    overdue = removed ? List.of() : stuck;
    return removed;
  }

  private List<Fault> expire(List<Key> keys) {
    Cause cause = new Cause("expire", new Caller("lamina", ""), keys);
    return commit(cause, new Next(runtime.without(keys)));
  }

  String expiryNote(Key key) {
    OverrideEntry override = runtime.get(key);
    return override == null ? "" : override.expiryNote(scheduler.now());
  }

  /** Returns all overrides, the persisted ones first. */
  List<OverrideStatus> statuses(Snapshot view) {
    long now = scheduler.now();
    List<OverrideStatus> statuses = new ArrayList<>();
    persisted.all().forEach(override -> statuses.add(override.status(view, now, true)));
    runtime.all().forEach(override -> statuses.add(override.status(view, now, false)));
    return statuses;
  }

  @Override
  public void addProblems(List<Fault> problems) {
    problems.addAll(overdue);
    problems.addAll(store == null ? List.of() : store.problems());
  }
}
