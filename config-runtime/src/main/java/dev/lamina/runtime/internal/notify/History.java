package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.OtherContexts;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The latest changes, expiries and refusals: when, who, why, old and new. */
public final class History {
  /** So that a run of refused edits of one large file does not push out all else. */
  private static final int MOST_KEYS_OF_A_REFUSAL = 10;

  private record Sides(Node before, Node after, boolean isDerived) {}

  private final Log log;
  private final @Nullable AuditTrail audit;
  private final LatestChanges latest = new LatestChanges(Limits.HISTORY);
  private final AtomicLong changes = new AtomicLong();
  private final AtomicLong refusals = new AtomicLong();
  private long lastNumber;

  // The committer's lock guards these.
  private @Nullable RecordedChange lastCommitted;
  private String reasonOfReloads = "";

  History(Log log, @Nullable AuditTrail audit) {
    this.log = log;
    this.audit = audit;
  }

  /** Records a change, and writes the log's line on each override. */
  List<KeyChange> record(Commit commit) {
    Masking.remember(commit.before(), commit.diff().changed());
    Cause cause = commit.cause();
    if (cause.action().equals(HistoryEntry.RELOAD)) {
      cause = new Cause(cause.action(), cause.caller(), cause.keys(), reasonOfReloads, null, "");
    }
    Map<Key, Sides> keys = keysOf(commit);
    KeyChange.Header header = new KeyChange.Header(cause, now(), commit.version(), keys.size());
    Set<Key> named = Set.copyOf(cause.keys());
    List<KeyChange> kept = new ArrayList<>();
    keys.forEach(
        (key, sides) -> {
          boolean hasRoom = kept.size() < Limits.HISTORY;
          if (hasRoom || named.contains(key)) {
            KeyChange one =
                KeyChange.of(
                    header,
                    sides.before,
                    sides.after,
                    sides.isDerived,
                    commit.persisted().get(key));
            if (named.contains(key) && commit.cause().caller() != Caller.TEST) {
              log.audit(one.maskedBy(commit.after()).toString());
            }
            if (hasRoom) {
              kept.add(one);
            }
          }
        });
    lastCommitted = kept.isEmpty() ? null : add(kept, changes);
    return kept;
  }

  private static Map<Key, Sides> keysOf(Commit commit) {
    Map<Key, Sides> keys = new LinkedHashMap<>();
    for (Key key : commit.cause().keys()) {
      keys.put(key, new Sides(commit.before().node(key), commit.after().node(key), false));
    }
    addChanged(commit.before(), commit.after(), commit.diff(), keys);
    for (AppEdit edit : commit.appEdits()) {
      Snapshot before = commit.before().shownAs(edit.before(), Map.of(), new OtherContexts());
      Snapshot after = commit.after().shownAs(edit.after(), Map.of(), new OtherContexts());
      addChanged(before, after, new Diff(before, after), keys);
    }
    return keys;
  }

  private static void addChanged(Snapshot before, Snapshot after, Diff diff, Map<Key, Sides> keys) {
    for (Key key : diff.changed()) {
      Node old = before.node(key);
      Node now = after.node(key);
      keys.putIfAbsent(key, new Sides(old, now, Objects.equals(old.written(), now.written())));
    }
  }

  /** Records the keys that the caller has named, or for an edit those that are at fault. */
  void recordRefusal(Cause cause, List<Fault> faults, Snapshot current, long version) {
    List<Fault> errors =
        faults.stream().filter(fault -> !fault.isWarning()).limit(MOST_KEYS_OF_A_REFUSAL).toList();
    List<Key> named =
        cause.keys().isEmpty()
            ? List.of(Key.ROOT)
            : cause.keys().stream().limit(MOST_KEYS_OF_A_REFUSAL).toList();
    boolean isEdit = cause.action().equals(HistoryEntry.RELOAD);
    KeyChange.Header header =
        new KeyChange.Header(cause, now(), version, isEdit ? errors.size() : named.size());

    Stream<KeyChange> keys =
        isEdit
            ? errors.stream()
                .map(
                    fault ->
                        KeyChange.ofRefusal(
                            header,
                            current.node(Key.of(fault.key())),
                            fault.place(),
                            fault.message()))
            : named.stream()
                .map(
                    key ->
                        KeyChange.ofRefusal(
                            header,
                            current.node(key),
                            cause.caller().host(),
                            whyRefused(cause, key, errors)));
    RecordedChange unused = add(keys.toList(), refusals);
  }

  /** A fault of another key of the change is named with that key. */
  private static String whyRefused(Cause cause, Key key, List<Fault> errors) {
    return cause.action()
        + ": "
        + errors.stream()
            .map(
                fault ->
                    fault.key().isEmpty() || Key.of(fault.key()).equals(key)
                        ? fault.message()
                        : fault.key() + ": " + fault.message())
            .collect(Collectors.joining("; "))
            .replaceAll(" {2,}", " ");
  }

  private synchronized RecordedChange add(List<KeyChange> keys, AtomicLong count) {
    RecordedChange change = new RecordedChange(keys);
    if (audit == null) {
      change.number = ++lastNumber;
    } else {
      audit.add(change);
    }
    int unused = latest.add(change);
    count.incrementAndGet();
    return change;
  }

  private static Instant now() {
    return Instant.ofEpochMilli(System.currentTimeMillis());
  }

  /** Runs a reload whose changes get an operator's reason. The committer's lock must be held. */
  public void withReason(String reason, Runnable reload) {
    reasonOfReloads = reason;
    try {
      reload.run();
    } finally {
      reasonOfReloads = "";
    }
  }

  /** Returns the record of the commit that has just been made. Its lock must still be held. */
  public @Nullable RecordedChange lastCommitted() {
    return lastCommitted;
  }

  /**
   * Writes what is new to the audit file, if there is one. The committer's lock must not be held.
   */
  public void flush() {
    if (audit != null) {
      audit.flush();
    }
  }

  /** Returns the warnings on the audit file, which an operator's answer repeats. */
  public List<Fault> auditProblems() {
    List<Fault> problems = new ArrayList<>();
    if (audit != null) {
      audit.addProblems(problems);
    }
    return problems;
  }

  /** Returns the latest entries, those of earlier runs too, oldest first. */
  public List<HistoryEntry> entries(Snapshot operatorsTree) {
    List<RecordedChange> own = latest.all();
    flush();
    List<HistoryEntry> entries = new ArrayList<>();
    if (audit != null) {
      audit
          .ofEarlierRuns()
          .forEach(
              entry ->
                  entries.add(
                      new KeyChange(Key.of(entry.key()), entry, Set.of()).maskedBy(operatorsTree)));
    }
    own.stream().flatMap(change -> change.entriesMaskedBy(operatorsTree)).forEach(entries::add);
    return entries.subList(Math.max(0, entries.size() - Limits.HISTORY), entries.size());
  }

  /** Returns a change by its number, unless it is of an earlier run or no longer kept. */
  public @Nullable RecordedChange ofThisRun(long number) {
    return latest.all().stream().filter(change -> change.number == number).findFirst().orElse(null);
  }

  /** Counts the changes of this run, with edits and expiries. */
  public long changes() {
    return changes.get();
  }

  public long refusals() {
    return refusals.get();
  }
}
