package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.commit.Committer;
import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.Cause;
import dev.lamina.runtime.internal.source.Environments;
import dev.lamina.runtime.internal.source.FixedSources;
import dev.lamina.runtime.internal.source.Reading;
import dev.lamina.runtime.internal.state.SavedOverride;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Works out what setting and removing overrides comes to. */
final class SetPlans {
  private final OverridesInEffect inEffect;
  private final Committer committer;
  private final Scheduler scheduler;
  private final Environments environments;

  SetPlans(
      OverridesInEffect inEffect,
      Committer committer,
      Scheduler scheduler,
      Environments environments) {
    this.inEffect = inEffect;
    this.committer = committer;
    this.scheduler = scheduler;
    this.environments = environments;
  }

  OverridePlan.Maker set(ChangeRequest request, Cause asked, Admission admission) {
    List<LayerEntry> entries = new ArrayList<>();
    request.values().forEach(one -> entries.add(Admission.entry(one.key(), one.value())));
    if (request.action() == ChangeRequest.Action.SET_ALL && request.values().isEmpty()) {
      entries.addAll(entriesOf(request.subject()));
    }
    Cause cause = asked.withKeys(entries.stream().map(LayerEntry::key).toList());
    if (request.action() != ChangeRequest.Action.PERSIST) {
      List<OverrideEntry> added = admission.admit(entries, false, endOf(request));
      return sets ->
          new OverridePlan(cause, new OverrideSets(sets.runtime().with(added), sets.persisted()));
    } else if (inEffect.store == null) {
      throw new Refusal(
          cause.keys().stream()
              .map(key -> OverrideRules.refusal(key, "can't be persisted; start with state=FOLDER"))
              .toList());
    }
    List<OverrideEntry> added = admission.admit(entries, true, OverrideEntry.NEVER);
    return sets -> {
      List<Key> hidden =
          cause.keys().stream().flatMap(key -> sets.runtime().withItems(key).stream()).toList();
      Map<Key, SavedOverride> onDisk = inEffect.stored(Set.copyOf(cause.keys())::contains);
      Map<Key, StoredSwap> stored = new LinkedHashMap<>();
      added.forEach(
          one ->
              stored.put(
                  one.key(), new StoredSwap(one.key(), onDisk.get(one.key()), one.toSaved())));
      return new OverridePlan(
          cause,
          new OverrideSets(sets.runtime().without(hidden), sets.persisted().with(added)),
          List.copyOf(stored.values()),
          List.of(),
          0);
    };
  }

  private List<LayerEntry> entriesOf(String json) {
    Reading reading =
        Reading.of(
            FixedSources.text("setAll", "json", json, new Formats(null, List.of())),
            Layer.Kind.OVERRIDES,
            environments);
    if (reading.state() != Reading.State.READ) {
      throw new Refusal(reading.faults());
    }
    return reading.layers().stream().flatMap(layer -> layer.entries().stream()).toList();
  }

  private long endOf(ChangeRequest request) {
    Duration duration = request.duration();
    if (request.action() != ChangeRequest.Action.SET_FOR) {
      return OverrideEntry.NEVER;
    } else if (duration == null
        || duration.isNegative()
        || duration.isZero()
        || duration.toDays() > 3650) {
      throw new Refusal("the duration is out of range; give one such as 10m");
    }
    return scheduler.now() + duration.toNanos();
  }

  /** A list that was set as a whole goes as a whole. */
  OverridePlan.Maker unset(String key, Cause cause, Admission admission) {
    Key exact = Admission.entry(key, "").key();
    admission.requireAllowed(List.of(exact));
    return sets -> {
      List<Key> keys = sets.runtime().withItems(exact);
      return remove(cause, sets, keys, Set.copyOf(keys)::contains);
    };
  }

  OverridePlan.Maker clear(String prefix, Cause cause) {
    Key start = OverrideRules.prefix(prefix);
    return sets -> {
      List<Key> pinned = OverrideRules.pinned(committer.snapshot());
      List<Key> keys = new ArrayList<>(sets.runtime().keysAtOrBelow(start));
      keys.addAll(sets.persisted().keysAtOrBelow(start));
      return remove(
          cause,
          sets,
          keys,
          key ->
              key.startsWith(start)
                  && pinned.stream().noneMatch(key::startsWith)
                  && inEffect.rules.checkAllowed(key) == null);
    };
  }

  /** Removes the overrides that fit the test, among these keys and among those on disk. */
  private OverridePlan remove(
      Cause cause, OverrideSets sets, List<Key> candidates, Predicate<Key> isRemoved) {
    Map<Key, SavedOverride> onDisk = inEffect.stored(isRemoved);
    Set<Key> stored = new LinkedHashSet<>(onDisk.keySet());
    List<Key> atRuntime = new ArrayList<>();
    for (Key key : candidates.stream().filter(isRemoved).toList()) {
      OverrideSets.OfKey overrides = sets.get(key);
      if (overrides.runtime() != null) {
        atRuntime.add(overrides.runtime().key());
      }
      if (overrides.persisted() != null) {
        stored.add(overrides.persisted().key());
      }
    }
    List<Key> keys = Stream.concat(stored.stream(), atRuntime.stream()).distinct().toList();
    List<String> notes =
        stored.isEmpty()
            ? List.of()
            : List.of(
                "This deletes "
                    + (stored.size() == 1
                        ? "a persisted value"
                        : stored.size() + " persisted values")
                    + " from the state folder.");
    return new OverridePlan(
        cause.withKeys(keys),
        new OverrideSets(sets.runtime().without(keys), sets.persisted().without(keys)),
        stored.stream().map(key -> new StoredSwap(key, onDisk.get(key), null)).toList(),
        notes,
        0);
  }
}
