package dev.lamina.runtime.internal.live;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.source.FixedSources;
import dev.lamina.runtime.internal.source.Reading;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Limits;
import dev.lamina.runtime.internal.tree.Masking;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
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
public final class OverrideEditor {
  private static final String WOULD_EXPOSE = "the override stays, since without it: ";

  private final Engine engine;
  private final OverrideRules rules;
  private final @Nullable PersistedOverrides store;
  private volatile OverrideSet runtime = OverrideSet.EMPTY;
  private volatile OverrideSet persisted = OverrideSet.EMPTY;
  private volatile List<Fault> overdue = List.of();
  private final Expiries expiries;

  OverrideEditor(Engine engine) {
    this.engine = engine;
    this.expiries = new Expiries(engine.scheduler(), engine::settleLater);
    this.rules = new OverrideRules(engine.options());
    Path state = engine.options().path(Option.STATE);
    this.store = state == null ? null : new PersistedOverrides(state, engine.options());
  }

  /** Part of the start, when nothing is bound yet. */
  void loadPersisted() {
    persisted = OverrideSet.EMPTY.with(store == null ? List.of() : store.load(rules));
    Snapshot with = engine.merge(engine.feeds.acceptedLayers(), List.of(persisted.layer));
    if (with.faults().isEmpty()) {
      engine.overrideLayers = List.of(persisted.layer);
      engine.current = with;
    } else {
      with.faults().forEach(engine::report);
    }
  }

  public void set(Caller caller, String key, String value) {
    put("set", caller, List.of(entry(key, value)), OverrideEntry.NEVER);
  }

  public void setFor(Caller caller, String key, String value, Duration duration) {
    if (duration.isNegative() || duration.isZero() || duration.toDays() > 3650) {
      throw refuse(
          List.of(Fault.error("", "", "the duration is out of range; give one such as 10m")));
    }
    long expiresAt = engine.scheduler().now() + duration.toNanos();
    put("setFor", caller, List.of(entry(key, value)), expiresAt);
  }

  public void setAll(Caller caller, Map<String, String> values) {
    List<LayerEntry> entries = new ArrayList<>();
    values.forEach((key, value) -> entries.add(entry(key, value)));
    put("setAll", caller, entries, OverrideEntry.NEVER);
  }

  /** Takes a JSON object, nested or flat. A list replaces the list, and null removes the key. */
  public void setAll(Caller caller, String json) {
    Reading reading =
        Reading.of(
            FixedSources.text("setAll", "json", json, new Formats(null, List.of())),
            Layer.Kind.OVERRIDES,
            engine.environment());
    if (reading.state() != Reading.State.READ) {
      throw refuse(reading.faults());
    }
    List<LayerEntry> entries = new ArrayList<>();
    reading.layers().forEach(layer -> entries.addAll(layer.entries()));
    put("setAll", caller, entries, OverrideEntry.NEVER);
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
          return apply(
              runtime.with(added),
              persisted,
              List.of(),
              List.of(),
              new Cause(action, caller, keys));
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
          return apply(
              runtime.without(runtime.withItems(entry.key())),
              persisted.with(added),
              added,
              List.of(),
              cause);
        });
  }

  private List<OverrideEntry> admit(
      List<LayerEntry> entries, String origin, Caller caller, long expiresAt) {
    List<OverrideEntry> admitted = new ArrayList<>();
    List<Fault> faults = new ArrayList<>();
    Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
    for (LayerEntry entry : entries) {
      Fault fault = rules.check(entry, engine.current);
      if (fault != null && faults.size() < Limits.PROBLEMS) {
        faults.add(fault);
      }
      // It stays secret even if the source that made the key so drops it.
      boolean isSecret =
          Masking.isSecretBeyondName(engine.current.node(entry.key()), entry.value());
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
          List<Key> pinned = OverrideRules.pinned(engine.current);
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
    return exposing(
        apply(
            runtime.without(keys),
            persisted.without(keys),
            List.of(),
            List.copyOf(stored),
            new Cause(action, caller, keys)));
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
    engine.runForCaller(
        () -> {
          List<Fault> faults = work.get();
          if (!faults.isEmpty()) {
            throw refuse(faults);
          }
          engine.settle();
        });
  }

  /** Binds, then writes to disk, then publishes. Returns why it did not, if so. */
  private List<Fault> apply(
      OverrideSet nextRuntime,
      OverrideSet nextPersisted,
      List<OverrideEntry> save,
      List<Key> erase,
      Cause cause) {
    int count = nextRuntime.size() + nextPersisted.size();
    if (count > Limits.OVERRIDES && count > runtime.size() + persisted.size()) {
      return List.of(
          Fault.error("", "", "that is more than the limit of 10,000 overrides; clear some"));
    }
    List<Layer> layers = List.of(nextPersisted.layer, nextRuntime.layer);
    PreparedChange transaction = engine.attempt(engine.feeds.acceptedLayers(), layers);
    List<Fault> errors = transaction.errors();
    // The override may be the missing half of an edit that was refused.
    List<SourceVersions> waiting = errors.isEmpty() ? List.of() : engine.feeds.withOffers();
    if (!waiting.isEmpty()) {
      transaction = engine.attempt(engine.feeds.layersWith(waiting), layers);
    }
    if (!transaction.errors().isEmpty()) {
      return errors;
    }
    try {
      if (store != null && save.size() + erase.size() > 0) {
        store.update(save, erase, transaction.candidate());
      }
    } catch (IOException e) {
      return List.of(Fault.error("", "", String.valueOf(e.getMessage())));
    }
    try {
      engine.feeds.publish(transaction, waiting, cause);
    } finally {
      // An error may have ended that before or after the snapshot was swapped.
      if (engine.overrideLayers == layers) {
        runtime = nextRuntime;
        persisted = nextPersisted;
      }
    }
    return List.of();
  }

  private IllegalArgumentException refuse(List<Fault> faults) {
    engine.rejected(faults);
    return new IllegalArgumentException(
        faults.stream().map(Fault::toString).collect(Collectors.joining("\n")));
  }

  /** Removes what has run out, and returns whether anything went. The lock must be held. */
  boolean removeExpired() {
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
    return apply(runtime.without(keys), persisted, List.of(), List.of(), cause);
  }

  String expiryNote(Key key) {
    OverrideEntry override = runtime.get(key);
    return override == null ? "" : override.expiryNote(engine.scheduler().now());
  }

  /** Returns all overrides, the persisted ones first. */
  public List<OverrideStatus> statuses() {
    long now = engine.scheduler().now();
    List<OverrideStatus> statuses = new ArrayList<>();
    persisted.all().forEach(override -> statuses.add(override.status(engine.current, now, true)));
    runtime.all().forEach(override -> statuses.add(override.status(engine.current, now, false)));
    return statuses;
  }

  /** Says whether the {@code overrides} option lets a key be changed. */
  public boolean allows(Key key) {
    return rules.fence(key) == null;
  }

  void addProblems(List<Fault> problems) {
    problems.addAll(overdue);
    problems.addAll(store == null ? List.of() : store.problems());
  }
}
