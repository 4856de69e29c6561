package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.commit.Committer;
import dev.lamina.runtime.internal.commit.Retries;
import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.notify.Cause;
import dev.lamina.runtime.internal.notify.ListenerResults;
import dev.lamina.runtime.internal.notify.Notifier;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.source.Environments;
import dev.lamina.runtime.internal.source.FixedSources;
import dev.lamina.runtime.internal.source.Reading;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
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
  private final Scheduler scheduler;
  private final Environments environments;
  private final OverrideRules rules;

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
    this.inEffect = inEffect;
    this.committer = committer;
    this.retries = retries;
    this.notifier = notifier;
    this.scheduler = scheduler;
    this.environments = environments;
    this.rules = inEffect.rules();
  }

  public OverrideChange set(Caller caller, String key, String value) {
    return put("set", caller, List.of(entry(key, value)), OverrideEntry.NEVER);
  }

  public OverrideChange setFor(Caller caller, String key, String value, Duration duration) {
    if (duration.isNegative() || duration.isZero() || duration.toDays() > 3650) {
      throw refuse(
          List.of(Fault.error("", "", "the duration is out of range; give one such as 10m")));
    }
    long expiresAt = scheduler.now() + duration.toNanos();
    return put("setFor", caller, List.of(entry(key, value)), expiresAt);
  }

  public OverrideChange setAll(Caller caller, Map<String, String> values) {
    List<LayerEntry> entries = new ArrayList<>();
    values.forEach((key, value) -> entries.add(entry(key, value)));
    return put("setAll", caller, entries, OverrideEntry.NEVER);
  }

  /** Takes a JSON object, nested or flat. A list replaces the list, and null removes the key. */
  public OverrideChange setAll(Caller caller, String json) {
    Reading reading =
        Reading.of(
            FixedSources.text("setAll", "json", json, new Formats(null, List.of())),
            Layer.Kind.OVERRIDES,
            environments);
    if (reading.state() != Reading.State.READ) {
      throw refuse(reading.faults());
    }
    List<LayerEntry> entries = new ArrayList<>();
    reading.layers().forEach(layer -> entries.addAll(layer.entries()));
    return put("setAll", caller, entries, OverrideEntry.NEVER);
  }

  private LayerEntry entry(@Nullable String key, @Nullable String value) {
    if (key == null || value == null) {
      throw refuse(
          List.of(Fault.error("", "", "a key and a value are needed; to remove, use unset")));
    }
    return new LayerEntry(Key.of(key.strip()), value, false, false, "", 0);
  }

  private OverrideChange put(
      String action, Caller caller, List<LayerEntry> entries, long expiresAt) {
    List<OverrideEntry> added = admit(entries, "override by " + caller.user(), caller, expiresAt);
    List<Key> keys = added.stream().map(OverrideEntry::key).toList();
    return change(caller, keys, () -> inEffect.put(new Cause(action, caller, keys), added));
  }

  public OverrideChange persist(Caller caller, String key, String value) {
    LayerEntry entry = entry(key, value);
    if (!inEffect.canPersist()) {
      throw refuse(
          List.of(
              OverrideRules.refusal(entry.key(), "can't be persisted; start with state=FOLDER")));
    }
    OverrideEntry added =
        admit(List.of(entry), PersistedOverrides.origin(caller), caller, OverrideEntry.NEVER)
            .get(0);
    return change(
        caller,
        List.of(entry.key()),
        () -> inEffect.persist(new Cause("persist", caller, List.of(entry.key())), added));
  }

  /** It runs before the lock is taken, since looking at the app may wait for the app's locks. */
  private List<OverrideEntry> admit(
      List<LayerEntry> entries, String origin, Caller caller, long expiresAt) {
    List<OverrideEntry> admitted = new ArrayList<>();
    List<Fault> faults = new ArrayList<>();
    Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
    Snapshot view = shown.get();
    for (LayerEntry entry : entries) {
      Fault fault = rules.check(entry, view);
      if (fault != null && faults.size() < Limits.PROBLEMS) {
        faults.add(fault);
      }
      // It stays secret even if the source that made the key so drops it.
      boolean isSecret =
          Masking.isSecretBeyondName(committer.snapshot().node(entry.key()), entry.value())
              || Masking.isSecretBeyondName(view.node(entry.key()), entry.value());
      LayerEntry own =
          new LayerEntry(entry.key(), entry.value(), entry.isList(), isSecret, origin, 0);
      admitted.add(new OverrideEntry(own, caller, now, expiresAt));
    }
    if (!faults.isEmpty()) {
      throw refuse(faults);
    }
    return admitted;
  }

  public OverrideChange unset(Caller caller, String key) {
    Key exact = entry(key, "").key();
    Fault forbidden = rules.checkAllowed(exact);
    if (forbidden != null) {
      throw refuse(List.of(forbidden));
    }
    return change(caller, List.of(exact), () -> inEffect.unset(caller, exact));
  }

  public OverrideChange clear(Caller caller, String prefix) {
    Key start = OverrideRules.prefix(prefix);
    return change(
        caller,
        List.of(start),
        () -> {
          List<Key> pinned = OverrideRules.pinned(committer.snapshot());
          Predicate<Key> isCleared =
              key ->
                  key.startsWith(start)
                      && pinned.stream().noneMatch(key::startsWith)
                      && rules.checkAllowed(key) == null;
          return inEffect.clear(caller, start, isCleared);
        });
  }

  /** Puts back the overrides that a change has replaced or removed, with their expiries. */
  public OverrideChange takeBack(Caller caller, OverrideChange change) {
    return change(caller, change.keys(), () -> inEffect.takeBack(caller, change));
  }

  /** The app's code does not wait for listeners, since it may hold a lock that they need. */
  @SuppressWarnings("ReferenceEquality") // An operator may be called "app" too.
  private OverrideChange change(Caller caller, List<Key> keys, Supplier<List<Fault>> work) {
    List<OverridesInEffect.Sets> beforeAndAfter = new ArrayList<>();
    Runnable commit =
        () ->
            committer.runForCaller(
                () -> {
                  beforeAndAfter.add(inEffect.sets());
                  List<Fault> faults = work.get();
                  if (!faults.isEmpty()) {
                    throw refuse(faults);
                  }
                  beforeAndAfter.add(inEffect.sets());
                  retries.commitWaiting();
                });
    ListenerResults listeners = ListenerResults.none();
    if (caller == Caller.APP) {
      commit.run();
    } else {
      listeners = notifier.awaitListenersOf(commit);
    }
    return new OverrideChange(beforeAndAfter.get(0), beforeAndAfter.get(1), keys, listeners);
  }

  private IllegalArgumentException refuse(List<Fault> faults) {
    notifier.refused(faults);
    return new IllegalArgumentException(
        faults.stream().map(Fault::toString).collect(Collectors.joining("\n")));
  }

  /** Says whether the {@code overrides} option lets a key be changed. */
  public boolean allows(Key key) {
    return rules.checkAllowed(key) == null;
  }

  /** Returns all overrides, the persisted ones first. */
  public List<OverrideStatus> statuses() {
    return inEffect.statuses(shown.get());
  }

  public String expiryNote(Key key) {
    return inEffect.expiryNote(key);
  }

  /** Part of the start, when nothing is bound yet. Returns why they can't be used, if so. */
  public List<Fault> loadPersisted() {
    return inEffect.loadPersisted();
  }
}
