package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.commit.Committer;
import dev.lamina.runtime.internal.commit.Proposal;
import dev.lamina.runtime.internal.commit.Retries;
import dev.lamina.runtime.internal.commit.Trial;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.notify.ListenerResults;
import dev.lamina.runtime.internal.notify.Notifier;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.ProblemSource;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The overrides that a whole fleet shares: a layer above the persisted overrides and below this
 * JVM's own. Nobody is there to be refused, so a change that this JVM can't take is left out and is
 * a problem, and is tried again after every other change.
 */
public final class FleetOverrides implements Retries.Waiting, ProblemSource {
  /** Where the history says that such a change is from. Nothing has proven the user's name. */
  public static final String FROM = "the fleet, as claimed";

  private static final String ORIGIN = "fleet override by ";

  /**
   * One command, as all members tell of it.
   *
   * @param number the same for the whole fleet
   * @param undoes the number of the change that it takes back, or 0
   */
  public record Change(
      long number,
      String action,
      String who,
      String reason,
      @Nullable Duration duration,
      Instant time,
      long undoes) {}

  /** One override that the fleet has, and the change that has written it. */
  public record Wanted(
      Key key, String value, String who, Instant since, @Nullable Instant end, Change change) {}

  private record Held(Wanted wanted, OverrideEntry entry) {}

  private final OverridesInEffect inEffect;
  private final Committer committer;
  private final Retries retries;
  private final Notifier notifier;
  private final Scheduler scheduler;
  private final FleetHistory history = new FleetHistory();

  private volatile Map<Key, Held> wanted = Map.of();
  private volatile @Nullable Change latest;

  // The committer's lock guards the writes of these.
  private volatile Map<Key, Held> held = Map.of();
  private volatile Map<Key, List<Fault>> refusals = Map.of();

  FleetOverrides(
      OverridesInEffect inEffect,
      Committer committer,
      Retries retries,
      Notifier notifier,
      Scheduler scheduler) {
    this.inEffect = inEffect;
    this.committer = committer;
    this.retries = retries;
    this.notifier = notifier;
    this.scheduler = scheduler;
  }

  /** Says whether a node's value is an override of the fleet. */
  public static boolean gives(Node node) {
    return node.kind() == Layer.Kind.OVERRIDES && node.source().startsWith(ORIGIN);
  }

  /**
   * Takes all that the fleet has now, puts into effect what it can, and waits for the listeners.
   *
   * @param cause the command that has just been made, if one is known
   */
  public ListenerResults update(List<Wanted> all, @Nullable Change cause) {
    Map<Key, Held> next = new LinkedHashMap<>();
    for (Wanted one : all) {
      Held known = wanted.get(one.key);
      next.put(one.key, known != null && known.wanted.equals(one) ? known : admit(one));
    }
    if (next.equals(wanted)) {
      return ListenerResults.none();
    }
    latest = cause;
    wanted = next;
    return notifier.awaitListenersOf(() -> committer.runForCaller(retries::commitWaiting));
  }

  /** Each member ends an override by its own clock, since a restarted etcd renews its leases. */
  private Held admit(Wanted one) {
    Held made = heldOf(one);
    if (made.entry.expiresAt() != OverrideEntry.NEVER) {
      scheduler.at(made.entry.expiresAt(), () -> committer.runLocked(retries::commitWaiting));
    }
    return made;
  }

  private Held heldOf(Wanted one) {
    long end = OverrideEntry.NEVER;
    if (one.end != null) {
      Duration left = Duration.between(Instant.now(), one.end);
      end =
          scheduler.now()
              + (left.isNegative()
                  ? 0
                  : Math.min(TimeUnit.NANOSECONDS.convert(left), OverrideEntry.NEVER / 2));
    }
    LayerEntry entry = new LayerEntry(one.key, one.value, false, false, ORIGIN + one.who, 0);
    return new Held(one, new OverrideEntry(entry, new Caller(one.who, FROM), one.since, end));
  }

  /** Returns why this JVM would not let the fleet override a key, whatever the value, or null. */
  public @Nullable Fault objectionTo(Key key) {
    return inEffect.rules.checkAllowed(key);
  }

  /**
   * Returns what a change would do, and changes nothing.
   *
   * @throws IllegalArgumentException if this JVM would refuse it
   */
  public Trial tryOut(List<Wanted> written, List<Key> removed) {
    List<Held> added = written.stream().map(this::heldOf).toList();
    List<Fault> objections = objectionsTo(added);
    if (!objections.isEmpty()) {
      throw Fault.asException(objections);
    }
    Trial trial = committer.getForCaller(() -> committer.tryOut(new Next(added, removed)));
    if (!trial.errors().isEmpty()) {
      throw Fault.asException(trial.errors());
    }
    return trial;
  }

  private List<Fault> objectionsTo(List<Held> added) {
    return added.stream()
        .flatMap(
            one -> Stream.ofNullable(inEffect.rules.check(one.entry.entry(), committer.snapshot())))
        .toList();
  }

  /** The layer as it is, with some overrides added and some removed. */
  private final class Next implements Proposal {
    final Map<Key, Held> all = new LinkedHashMap<>(held);
    OverrideSet set = inEffect.fleet();

    Next(List<Held> added, List<Key> removed) {
      removed.forEach(all::remove);
      set = set.without(removed);
      for (Held one : added) {
        all.put(one.wanted.key, one);
        set = set.replacing(one.wanted.key, one.entry);
      }
    }

    @Override
    public Snapshot applyTo(Snapshot current) {
      return inEffect.withFleet(current, set);
    }

    @Override
    public void accepted() {
      held = all;
      inEffect.fleetIsNow(set);
    }
  }

  @Override
  public boolean commitWaiting() {
    Map<Key, Held> target = new LinkedHashMap<>(wanted);
    target.values().removeIf(one -> one.entry.expiresAt() <= scheduler.now());
    Map<Key, List<Fault>> refused = new LinkedHashMap<>();
    Map<Key, Held> before = held;
    commitEachChange(target, refused);
    List<Held> rest = missing(target);
    // A JVM that joins later may be able to take two changes only together.
    if (!rest.isEmpty() && rest.size() + surplus(target).size() > keysOfFirstChange(rest)) {
      Change last = rest.get(rest.size() - 1).wanted.change;
      if (commit(rest, surplus(target), last).isEmpty()) {
        refused.clear();
      }
    }
    removeTheRest(target, refused);
    refusals = refused;
    return held != before;
  }

  private static long keysOfFirstChange(List<Held> overrides) {
    return overrides.stream()
        .filter(one -> one.wanted.change.number == overrides.get(0).wanted.change.number)
        .count();
  }

  /** Returns the overrides that are not in effect yet, oldest first. */
  private List<Held> missing(Map<Key, Held> target) {
    return target.values().stream()
        .filter(one -> held.get(one.wanted.key) != one)
        .sorted(Comparator.comparingLong(one -> one.wanted.change.number))
        .toList();
  }

  private List<Key> surplus(Map<Key, Held> target) {
    return held.keySet().stream().filter(key -> !target.containsKey(key)).toList();
  }

  /** The keys of one change are taken together or not at all. */
  private void commitEachChange(Map<Key, Held> target, Map<Key, List<Fault>> refused) {
    Map<Long, List<Held>> byChange =
        missing(target).stream()
            .collect(
                Collectors.groupingBy(
                    one -> one.wanted.change.number, TreeMap::new, Collectors.toList()));
    Change announced = latest;
    byChange.forEach(
        (number, added) -> {
          boolean isAnnounced = announced != null && announced.number == number;
          List<Fault> faults =
              commit(added, isAnnounced ? surplus(target) : List.of(), added.get(0).wanted.change);
          if (!faults.isEmpty()) {
            added.forEach(one -> refused.put(one.wanted.key, whyLeftOut(one.wanted, faults)));
          }
        });
  }

  private static List<Fault> whyLeftOut(Wanted override, List<Fault> faults) {
    List<Fault> all =
        new ArrayList<>(followedBy("so the fleet's override is left out here", faults));
    if (faults.stream().noneMatch(fault -> override.key.startsWith(Key.of(fault.key())))) {
      all.add(
          Fault.error(
              "",
              override.key.toString(),
              "the fleet's override is left out here, with all of change "
                  + override.change.number));
    }
    return all;
  }

  /**
   * As after a refused edit, the last good value stays if its successor is refused, until its own
   * end.
   */
  private void removeTheRest(Map<Key, Held> target, Map<Key, List<Fault>> refused) {
    List<Key> stale =
        held.values().stream()
            .filter(
                one ->
                    !target.containsKey(one.wanted.key) || one.entry.expiresAt() <= scheduler.now())
            .map(one -> one.wanted.key)
            .toList();
    if (stale.size() > 1 && commit(List.of(), stale, removalOf(stale)).isEmpty()) {
      return;
    }
    for (Key key : stale) {
      List<Fault> faults = commit(List.of(), List.of(key), removalOf(List.of(key)));
      if (!faults.isEmpty()) {
        refused.putIfAbsent(
            key,
            followedBy(
                "that is without the fleet's earlier override, which therefore stays", faults));
      }
    }
  }

  /** Returns null for an expiry. */
  private @Nullable Change removalOf(List<Key> keys) {
    Held first = Objects.requireNonNull(held.get(keys.get(0)));
    if (wanted.containsKey(keys.get(0))) {
      return null;
    } else if (latest != null || first.wanted.end != null) {
      return latest;
    }
    return new Change(
        0, ChangeRequest.Action.UNSET.toString(), "unknown", "", null, first.wanted.since, 0);
  }

  private static List<Fault> followedBy(String outcome, List<Fault> faults) {
    return faults.stream()
        .map(fault -> Fault.error(fault.place(), fault.key(), fault.message() + "; " + outcome))
        .toList();
  }

  private List<Fault> commit(List<Held> added, List<Key> removed, @Nullable Change change) {
    List<Key> keys =
        Stream.concat(added.stream().map(one -> one.wanted.key), removed.stream()).toList();
    List<Fault> faults = objectionsTo(added);
    faults =
        faults.isEmpty()
            ? committer.commit(FleetHistory.causeOf(change, keys), new Next(added, removed))
            : faults;
    if (faults.isEmpty()) {
      history.add(notifier.history().lastCommitted(), change);
    }
    return faults;
  }

  /** Returns why this JVM does not have what the fleet has for some keys, or nothing. */
  public List<Fault> refusalsOf(List<Key> keys) {
    return keys.stream()
        .flatMap(key -> refusals.getOrDefault(key, List.of()).stream())
        .distinct()
        .toList();
  }

  public FleetHistory history() {
    return history;
  }

  /** Says when an override ends. It gives no time left, so that all members say the same. */
  String expiryNote(Key key) {
    Held one = held.get(key);
    return one == null || one.wanted.end == null
        ? ""
        : "until " + one.wanted.end.truncatedTo(ChronoUnit.SECONDS);
  }

  @Override
  public void addProblems(List<Fault> problems) {
    refusals.values().stream()
        .flatMap(List::stream)
        .distinct()
        .limit(Limits.PROBLEMS)
        .forEach(problems::add);
  }
}
