package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.notify.Cause;
import dev.lamina.runtime.internal.notify.History;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.notify.RecordedChange;
import dev.lamina.runtime.internal.override.OverrideSets.OfKey;
import dev.lamina.runtime.internal.override.OverrideSets.Swap;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.state.SavedOverride;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what takes a change back. The overrides of this run's changes are kept as they were.
 * For an edit, and for a change of an earlier run, there is only what the history says.
 */
final class UndoPlans {
  /** The kept changes hold whole values, and the app's code may set large ones all day. */
  private static final long MOST_CHARACTERS = 1 << 20;

  private final History history;
  private final OverridesInEffect inEffect;
  private final Scheduler scheduler;

  // This object's monitor guards these.
  private final Deque<Kept> kept = new ArrayDeque<>();
  private long characters;

  private record Kept(
      RecordedChange change, List<Swap> swaps, List<StoredSwap> stored, long characters) {}

  UndoPlans(History history, OverridesInEffect inEffect, Scheduler scheduler) {
    this.inEffect = inEffect;
    this.history = history;
    this.scheduler = scheduler;
  }

  synchronized void keep(RecordedChange change, List<Swap> swaps, List<StoredSwap> stored) {
    long size =
        swaps.stream()
            .flatMap(
                swap ->
                    Stream.of(
                        swap.before().runtime(),
                        swap.before().persisted(),
                        swap.after().runtime(),
                        swap.after().persisted()))
            .mapToLong(one -> one == null ? 0 : 100 + String.valueOf(one.entry().value()).length())
            .sum();
    kept.addLast(new Kept(change, swaps, stored, size));
    characters += size;
    while (kept.size() > 1 && (characters > MOST_CHARACTERS || kept.size() > Limits.HISTORY)) {
      characters -= kept.removeFirst().characters;
    }
  }

  private synchronized Kept keptOf(RecordedChange change) {
    return kept.stream()
        .filter(one -> one.change == change)
        .findFirst()
        .orElseThrow(() -> refusal(change.number(), "it is too old for its values to be kept"));
  }

  /** Takes the number of a change, or 0 for the last. */
  OverridePlan.Maker undo(long asked, Cause cause, Admission admission) {
    Map<Boolean, List<HistoryEntry>> areTheFleets =
        history.entries(admission.view()).stream()
            .collect(Collectors.partitioningBy(entry -> entry.from().equals(FleetOverrides.FROM)));
    List<HistoryEntry> all = areTheFleets.getOrDefault(false, List.of());
    List<HistoryEntry> shared = areTheFleets.getOrDefault(true, List.of());
    if (asked == 0
        ? all.stream().noneMatch(HistoryEntry::isChange) && !shared.isEmpty()
        : shared.stream().anyMatch(entry -> entry.number() == asked)) {
      throw new Refusal(
          "that change is the whole fleet's; undo it with --fleet and without --member");
    }
    long number = asked != 0 ? asked : lastChangeIn(all);
    List<HistoryEntry> entries = all.stream().filter(entry -> entry.number() == number).toList();
    if (entries.isEmpty()) {
      throw new Refusal(
          "there is no change " + number + " in the history; `lamina history` gives the numbers");
    } else if (!entries.get(0).isChange()) {
      String what = entries.get(0).action().equals(HistoryEntry.EXPIRE) ? "an expiry" : "a refusal";
      throw new Refusal(
          number + " is " + what + ", which can't be undone; to have that value, set it");
    }
    List<HistoryEntry> own = entries.stream().filter(entry -> !entry.isDerived()).toList();
    requireUntouched(
        number, own, all.subList(all.lastIndexOf(entries.get(entries.size() - 1)) + 1, all.size()));
    boolean isEdit = entries.get(0).action().equals(HistoryEntry.RELOAD);
    RecordedChange ofThisRun = history.ofThisRun(number);
    if (!isEdit && ofThisRun != null) {
      Kept change = keptOf(ofThisRun);
      return putBack(number, change.swaps, change.stored, cause, admission);
    } else if (entries.size() < entries.get(0).keysInChange()) {
      throw refusal(number, "the history does not have all of its keys");
    }
    return isEdit
        ? undoEdit(number, own, cause, admission)
        : undoOfEarlierRun(number, own, cause, admission);
  }

  private static long lastChangeIn(List<HistoryEntry> all) {
    return all.stream()
        .filter(HistoryEntry::isChange)
        .reduce((earlier, later) -> later)
        .orElseThrow(() -> new Refusal("there is no change to undo"))
        .number();
  }

  private static void requireUntouched(
      long number, List<HistoryEntry> entries, List<HistoryEntry> later) {
    Set<Key> keys = entries.stream().map(entry -> Key.of(entry.key())).collect(Collectors.toSet());
    for (HistoryEntry entry : later) {
      if (entry.isChange() && !entry.isDerived() && keys.contains(Key.of(entry.key()))) {
        throw refusal(
            number,
            SafeText.brief(entry.key())
                + " has been changed again since, by change "
                + entry.number());
      }
    }
  }

  /** Puts back the overrides that a change of this run has replaced. */
  OverridePlan.Maker putBack(
      long number, List<Swap> swaps, List<StoredSwap> stored, Cause cause, Admission admission) {
    admission.requireAllowed(
        Stream.concat(swaps.stream().map(Swap::key), stored.stream().map(StoredSwap::key))
            .toList());
    return sets -> {
      Map<Key, OfKey> wanted = new LinkedHashMap<>();
      List<String> notes = new ArrayList<>();
      for (Swap swap : swaps) {
        if (!unexpired(sets.get(swap.key())).equals(unexpired(swap.after()))) {
          throw refusal(number, nameOf(swap.key()) + " has been changed again since");
        }
        wanted.put(swap.key(), unexpired(swap.before()));
        if (!unexpired(swap.before()).equals(swap.before())) {
          notes.add(
              "The earlier override of "
                  + nameOf(swap.key())
                  + " is past its end, and does not return.");
        }
      }
      return plan(number, cause, sets, wanted, restorable(number, stored, notes), notes);
    };
  }

  /** The state folder is put back only where it still has what the change has left there. */
  private List<StoredSwap> restorable(long number, List<StoredSwap> stored, List<String> notes) {
    Map<Key, SavedOverride> onDisk =
        stored.isEmpty()
            ? Map.of()
            : inEffect.stored(
                stored.stream().map(StoredSwap::key).collect(Collectors.toSet())::contains);
    List<StoredSwap> swaps = new ArrayList<>();
    for (StoredSwap swap : stored) {
      String before = StoredSwap.valueOf(swap.before());
      String after = StoredSwap.valueOf(swap.after());
      String now = StoredSwap.valueOf(onDisk.get(swap.key()));
      if (Objects.equals(before, after) || Objects.equals(before, now)) {
        continue;
      }
      if (!Objects.equals(now, after)) {
        notes.add(
            "Another process has changed "
                + nameOf(swap.key())
                + " in the state folder since, so that stays as it is.");
      } else if (Credentials.MASK.equals(before)) {
        throw refusal(
            number,
            "the earlier persisted value of " + nameOf(swap.key()) + " is known only masked");
      } else {
        swaps.add(swap.reversed());
      }
    }
    return swaps;
  }

  private OfKey unexpired(OfKey overrides) {
    OverrideEntry runtime = overrides.runtime();
    return runtime != null && runtime.expiresAt() <= scheduler.now()
        ? new OfKey(null, overrides.persisted())
        : overrides;
  }

  private static OverridePlan.Maker undoEdit(
      long number, List<HistoryEntry> entries, Cause cause, Admission admission) {
    List<LayerEntry> earlier = new ArrayList<>();
    for (HistoryEntry entry : entries) {
      String old = entry.oldValue();
      if (old == null) {
        throw refusal(number, SafeText.brief(entry.key()) + " had no value before it");
      } else if (old.contains("${")) {
        throw refusal(
            number,
            "the earlier value of "
                + SafeText.brief(entry.key())
                + " is known only as a placeholder");
      }
      earlier.add(Admission.entry(entry.key(), whole(number, Key.of(entry.key()), old)));
      if (!has(admission.own(), entry) && !has(admission.view(), entry)) {
        throw refusal(
            number, SafeText.brief(entry.key()) + " does not have the value of that edit now");
      }
    }
    List<OverrideEntry> added = admission.admit(earlier, false, OverrideEntry.NEVER);
    return sets -> {
      Map<Key, OfKey> wanted = new LinkedHashMap<>();
      added.forEach(
          override ->
              wanted.put(
                  override.key(), new OfKey(override, sets.persisted().get(override.key()))));
      return plan(
          number,
          cause,
          sets,
          wanted,
          List.of(),
          List.of(
              "The earlier values are overrides now. The edit itself stays, and a restart brings it back."));
    };
  }

  private static boolean has(Snapshot tree, HistoryEntry entry) {
    return matches(entry.newValue(), tree.node(Key.of(entry.key())).value());
  }

  /** A value that the history has only in part is taken to match any. */
  private static boolean matches(@Nullable String recorded, @Nullable String real) {
    return Objects.equals(recorded, real)
        || (recorded != null && real != null && !HistoryEntry.isWhole(recorded));
  }

  /** A change of an earlier run has left only what it has persisted or deleted. */
  private OverridePlan.Maker undoOfEarlierRun(
      long number, List<HistoryEntry> entries, Cause cause, Admission admission) {
    Map<Key, HistoryEntry.Persisted> changed = new LinkedHashMap<>();
    Map<Key, OverrideEntry> earlier = new HashMap<>();
    long process = entries.get(0).process();
    for (HistoryEntry entry : entries) {
      HistoryEntry.Persisted persisted = entry.persisted();
      if (persisted != null) {
        changed.put(Key.of(entry.key()), persisted);
        if (persisted.oldValue() != null) {
          LayerEntry old =
              Admission.entry(
                  entry.key(), whole(number, Key.of(entry.key()), persisted.oldValue()));
          earlier.put(
              Key.of(entry.key()), admission.admit(List.of(old), true, OverrideEntry.NEVER).get(0));
        }
      }
    }
    if (changed.isEmpty()) {
      throw new Refusal(
          "change "
              + number
              + " was made in process "
              + process
              + " and has persisted nothing, so there is nothing to undo in this one");
    }
    admission.requireAllowed(List.copyOf(changed.keySet()));
    return sets -> {
      Map<Key, OfKey> wanted = new LinkedHashMap<>();
      Map<Key, SavedOverride> onDisk = inEffect.stored(changed::containsKey);
      List<StoredSwap> stored = new ArrayList<>();
      changed.forEach(
          (key, persisted) -> {
            if (!matches(persisted.newValue(), StoredSwap.valueOf(onDisk.get(key)))) {
              throw refusal(number, nameOf(key) + " has been changed again since");
            }
            OverrideEntry old = earlier.get(key);
            wanted.put(key, new OfKey(sets.runtime().get(key), old));
            stored.add(new StoredSwap(key, onDisk.get(key), old == null ? null : old.toSaved()));
          });
      return plan(
          number,
          cause,
          sets,
          wanted,
          stored,
          List.of(
              "It was made in process " + process + ". If that still runs, it keeps its value."));
    };
  }

  private static String whole(long number, Key key, String value) {
    if (!HistoryEntry.isWhole(value)) {
      throw refusal(
          number,
          "the earlier value of "
              + nameOf(key)
              + " is known only "
              + (value.contains(Credentials.MASK) ? "masked" : "in part"));
    }
    return value;
  }

  private static OverridePlan plan(
      long number,
      Cause cause,
      OverrideSets sets,
      Map<Key, OfKey> wanted,
      List<StoredSwap> stored,
      List<String> notes) {
    List<Key> keys =
        Stream.concat(
                wanted.keySet().stream().filter(key -> !sets.get(key).equals(wanted.get(key))),
                stored.stream().map(StoredSwap::key))
            .distinct()
            .toList();
    if (keys.isEmpty()) {
      throw new Refusal(
          "change "
              + number
              + " has nothing left in effect to undo; for an earlier change, give its number");
    }
    OverrideSets next = sets;
    for (Map.Entry<Key, OfKey> one : wanted.entrySet()) {
      next = next.with(one.getKey(), one.getValue());
    }
    return new OverridePlan(
        cause.withKeys(keys).withNote("undoes change " + number), next, stored, notes, number);
  }

  private static Refusal refusal(long number, String why) {
    return new Refusal(
        "change " + number + " can't be undone: " + why + "; set the value that you want");
  }

  private static String nameOf(Key key) {
    return SafeText.brief(key.toString());
  }
}
