package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.commit.Committer;
import dev.lamina.runtime.internal.commit.Proposal;
import dev.lamina.runtime.internal.commit.Retries;
import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.notify.Cause;
import dev.lamina.runtime.internal.notify.Notifier;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.source.FixedSources;
import dev.lamina.runtime.internal.source.Reading;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.ProblemSource;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Limits;
import dev.lamina.runtime.internal.tree.Masking;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The one way in for overrides, from code, JMX and the command line. A refusal is an {@link
 * IllegalArgumentException} with no cause, so that any JMX client can read it.
 */
public final class OverrideEditor implements Retries.Waiting, ProblemSource {
  private static final String WOULD_EXPOSE = "the override stays, since without it: ";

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
  private final Retries retries;
  private final Notifier notifier;
  private final Supplier<@Nullable Proposal> refusedEdits;
  private final Scheduler scheduler;
  private final String environment;
  private final OverrideRules rules;
  private final @Nullable PersistedOverrides store;
  private volatile OverrideSet runtime = OverrideSet.EMPTY;
  private volatile OverrideSet persisted = OverrideSet.EMPTY;
  private volatile List<Fault> overdue = List.of();
  private final Expiries expiries;

  /**
   * Creates an editor with no overrides.
   *
   * @param refusedEdits gives the versions of sources that are waiting, if any
   */
  public OverrideEditor(
      Committer committer,
      Retries retries,
      Notifier notifier,
      Supplier<@Nullable Proposal> refusedEdits,
      Scheduler scheduler,
      Options options,
      String environment) {
    this.committer = committer;
    this.retries = retries;
    this.notifier = notifier;
    this.refusedEdits = refusedEdits;
    this.scheduler = scheduler;
    this.environment = environment;
    this.expiries = new Expiries(scheduler, () -> committer.runLocked(retries::commitWaiting));
    this.rules = new OverrideRules(options);
    Path state = options.path(Option.STATE);
    this.store = state == null ? null : new PersistedOverrides(state, options);
  }

  /** Part of the start, when nothing is bound yet. Returns why they can't be used, if so. */
  public List<Fault> loadPersisted() {
    persisted = OverrideSet.EMPTY.with(store == null ? List.of() : store.load(rules));
    return committer.load(new Next(runtime));
  }

  public void set(Caller caller, String key, String value) {
    put("set", caller, List.of(entry(key, value)), OverrideEntry.NEVER);
  }

  public void setFor(Caller caller, String key, String value, Duration duration) {
    if (duration.isNegative() || duration.isZero() || duration.toDays() > 3650) {
      throw refuse(
          List.of(Fault.error("", "", "the duration is out of range; give one such as 10m")));
    }
    long expiresAt = scheduler.now() + duration.toNanos();
    put("setFor", caller, List.of(entry(key, value)), expiresAt);
  }

  public void setAll(Caller caller, Map<String, String> values) {
    List<LayerEntry> entries = new ArrayList<>();
    values.forEach((key, value) -> entries.add(entry(key, value)));
    put("setAll", caller, entries, OverrideEntry.NEVER);
  }

  /**
   * Takes a JSON object, nested or flat. A list replaces the list, and null removes the key.
   * Returns the keys.
   */
  public List<Key> setAll(Caller caller, String json) {
    Reading reading =
        Reading.of(
            FixedSources.text("setAll", "json", json, new Formats(null, List.of())),
            Layer.Kind.OVERRIDES,
            environment);
    if (reading.state() != Reading.State.READ) {
      throw refuse(reading.faults());
    }
    List<LayerEntry> entries = new ArrayList<>();
    reading.layers().forEach(layer -> entries.addAll(layer.entries()));
    put("setAll", caller, entries, OverrideEntry.NEVER);
    return entries.stream().map(LayerEntry::key).toList();
  }

  private LayerEntry entry(@Nullable String key, @Nullable String value) {
    if (key == null || value == null) {
      throw refuse(
          List.of(Fault.error("", "", "a key and a value are needed; to remove, use unset")));
    }
    return new LayerEntry(Key.of(key.strip()), value, false, false, "", 0);
  }

  private void put(String action, Caller caller, List<LayerEntry> entries, long expiresAt) {
    change(
        () -> {
          List<OverrideEntry> added =
              admit(entries, "override by " + caller.user(), caller, expiresAt);
          List<Key> keys = added.stream().map(OverrideEntry::key).toList();
          if (expiresAt != OverrideEntry.NEVER) {
            added.forEach(override -> expiries.add(override, runtime));
          }
          return commit(new Cause(action, caller, keys), new Next(runtime.with(added)));
        });
  }

  public void persist(Caller caller, String key, String value) {
    LayerEntry entry = entry(key, value);
    if (store == null) {
      throw refuse(
          List.of(
              OverrideRules.refusal(entry.key(), "can't be persisted; start with state=FOLDER")));
    }
    change(
        () -> {
          List<OverrideEntry> added =
              admit(List.of(entry), PersistedOverrides.origin(caller), caller, OverrideEntry.NEVER);
          Cause cause = new Cause("persist", caller, List.of(entry.key()));
          return commit(
              cause,
              new Next(
                  runtime.without(runtime.withItems(entry.key())),
                  persisted.with(added),
                  added,
                  List.of()));
        });
  }

  private List<OverrideEntry> admit(
      List<LayerEntry> entries, String origin, Caller caller, long expiresAt) {
    List<OverrideEntry> admitted = new ArrayList<>();
    List<Fault> faults = new ArrayList<>();
    Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
    for (LayerEntry entry : entries) {
      Fault fault = rules.check(entry, committer.snapshot());
      if (fault != null && faults.size() < Limits.PROBLEMS) {
        faults.add(fault);
      }
      // It stays secret even if the source that made the key so drops it.
      boolean isSecret =
          Masking.isSecretBeyondName(committer.snapshot().node(entry.key()), entry.value());
      LayerEntry own =
          new LayerEntry(entry.key(), entry.value(), entry.isList(), isSecret, origin, 0);
      admitted.add(new OverrideEntry(own, caller, now, expiresAt));
    }
    if (!faults.isEmpty()) {
      throw refuse(faults);
    }
    return admitted;
  }

  public void unset(Caller caller, String key) {
    Key exact = entry(key, "").key();
    Fault fenced = rules.fence(exact);
    if (fenced != null) {
      throw refuse(List.of(fenced));
    }
    change(
        () -> {
          // A list that was set as a whole goes as a whole.
          List<Key> keys = runtime.withItems(exact);
          return remove("unset", caller, keys, Set.copyOf(keys)::contains);
        });
  }

  public void clear(Caller caller, String prefix) {
    Key start = OverrideRules.prefix(prefix);
    change(
        () -> {
          List<Key> pinned = OverrideRules.pinned(committer.snapshot());
          Predicate<Key> isCleared =
              key ->
                  key.startsWith(start)
                      && pinned.stream().noneMatch(key::startsWith)
                      && rules.fence(key) == null;
          List<Key> keys = new ArrayList<>(runtime.keysAtOrBelow(start));
          keys.addAll(persisted.keysAtOrBelow(start));
          return remove("clear", caller, keys, isCleared);
        });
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

  private void change(Supplier<List<Fault>> work) {
    committer.runForCaller(
        () -> {
          List<Fault> faults = work.get();
          if (!faults.isEmpty()) {
            throw refuse(faults);
          }
          retries.commitWaiting();
        });
  }

  /** Returns why the change is refused, or nothing if it is in effect. */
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

  private IllegalArgumentException refuse(List<Fault> faults) {
    notifier.refused(faults);
    return new IllegalArgumentException(
        faults.stream().map(Fault::toString).collect(Collectors.joining("\n")));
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

  public String expiryNote(Key key) {
    OverrideEntry override = runtime.get(key);
    return override == null ? "" : override.expiryNote(scheduler.now());
  }

  /** Returns all overrides, the persisted ones first. */
  public List<OverrideStatus> statuses() {
    long now = scheduler.now();
    List<OverrideStatus> statuses = new ArrayList<>();
    persisted
        .all()
        .forEach(override -> statuses.add(override.status(committer.snapshot(), now, true)));
    runtime
        .all()
        .forEach(override -> statuses.add(override.status(committer.snapshot(), now, false)));
    return statuses;
  }

  /** Says whether the {@code overrides} option lets a key be changed. */
  public boolean allows(Key key) {
    return rules.fence(key) == null;
  }

  @Override
  public void addProblems(List<Fault> problems) {
    problems.addAll(overdue);
    problems.addAll(store == null ? List.of() : store.problems());
  }
}
