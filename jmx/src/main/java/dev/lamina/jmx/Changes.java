package dev.lamina.jmx;

import dev.lamina.jmx.report.ChangeReport;
import dev.lamina.runtime.internal.commit.Trial;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.notify.ListenerResults;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.observe.KeyVerdicts;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.override.FleetOverrides;
import dev.lamina.runtime.internal.override.Objections;
import dev.lamina.runtime.internal.override.OverrideChange;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Makes an operator's changes in this JVM, and reports what each did. */
final class Changes {
  private static final int MOST_KEYS = 100;

  private final Engine engine;

  Changes(Engine engine) {
    this.engine = engine;
  }

  ChangeReport make(Caller caller, ChangeRequest request) {
    OverrideChange change =
        engine
            .overrides()
            .make(caller, request, tried -> objectionsTo(tried, keysOf(request, tried)));
    ChangeReport report = reportOf(request, change);
    if (request.mustApply() && change.number() != 0) {
      takeBackUnlessTaken(caller, change, report);
    }
    return report;
  }

  /** An {@code unset} of a key without an override is still about that key. */
  private static List<Key> keysOf(ChangeRequest request, OverrideChange change) {
    return request.action() == ChangeRequest.Action.UNSET
        ? List.of(Key.of(request.subject().strip()))
        : change.keys();
  }

  private ChangeReport reportOf(ChangeRequest request, OverrideChange change) {
    List<Key> keys = keysOf(request, change);
    Trial trial = change.trial();
    String summary =
        switch (request.action()) {
          case SET_ALL -> trial == null ? "done; the version is " + engine.version() : "";
          case CLEAR -> change.replaced().size() + " removed, " + change.overridesLeft() + " left";
          default -> "";
        };
    List<String> notes = new ArrayList<>(change.notes());
    Snapshot after = trial == null ? engine.snapshot() : trial.candidate();
    if (keys.stream().limit(MOST_KEYS).map(after::node).anyMatch(FleetOverrides::gives)) {
      notes.add(
          0,
          "The fleet's override is in effect here; only a command to the whole fleet removes it.");
    } else if (request.action() == ChangeRequest.Action.UNSET && change.replaced().isEmpty()) {
      notes.add(0, "It had no override in effect.");
    }
    engine.history().auditProblems().forEach(problem -> notes.add(problem.toString()));
    List<Key> first = keys.stream().limit(MOST_KEYS).toList();
    List<KeyReport> reports = trial == null ? now(first) : ofDryRun(trial, first);
    return new ChangeReport(
        request.action().toString(),
        trial != null,
        change.number(),
        change.undone(),
        engine.version(),
        summary,
        reports,
        keys.size() - first.size(),
        notes,
        change.listeners().unfinished());
  }

  List<KeyReport> now(List<Key> keys) {
    KeyVerdicts verdicts = engine.operatorView().verdicts();
    return keys.stream()
        .map(key -> engine.explain(verdicts.view(), key).withReaders(verdicts.of(key)))
        .toList();
  }

  List<KeyReport> ofDryRun(Trial trial, List<Key> keys) {
    return foreseen(trial, keys).stream().map(key -> leavingAlone(key, trial.leftAlone())).toList();
  }

  private List<KeyReport> foreseen(Trial trial, List<Key> keys) {
    KeyVerdicts verdicts = engine.operatorView().verdictsIf(trial.candidate());
    return keys.stream()
        .map(
            key -> {
              boolean isOverride = trial.candidate().node(key).kind() == Layer.Kind.OVERRIDES;
              return KeyReport.of(verdicts.view().node(key), "", false)
                  .withReaders(
                      verdicts.of(key).stream().map(one -> one.onceInEffect(isOverride)).toList());
            })
        .toList();
  }

  private static KeyReport leavingAlone(KeyReport key, Map<String, String> leftAlone) {
    return key.withReaders(
        key.readers().stream()
            .map(
                one ->
                    leftAlone.get(one.reader()) == null
                        ? one
                        : Verdict.needsRestart(one.reader(), leftAlone.get(one.reader())))
            .toList());
  }

  /** Asks the app now, so that the objections can be raised inside the commit without that. */
  private Objections objectionsTo(OverrideChange tried, List<Key> keys) {
    Trial trial = Objects.requireNonNull(tried.trial());
    for (Key key : keys) {
      if (tried.leavesOverrideOf(key) && FleetOverrides.gives(trial.candidate().node(key))) {
        return leftAlone ->
            List.of(
                Fault.error(
                    "",
                    key.toString(),
                    "the fleet's override would hide it, so no change was made"));
      }
    }
    List<KeyReport> reports = foreseen(trial, keys);
    return leftAlone ->
        reports.stream()
            .map(key -> leavingAlone(key, leftAlone))
            .filter(
                key ->
                    key.readers().stream()
                        .noneMatch(
                            isOverridden(tried, key)
                                ? Verdict::takesValue
                                : Verdict::followsChanges))
            .limit(1)
            .flatMap(key -> whyItWouldNotApply(key).lines())
            .map(line -> Fault.error("", "", line))
            .toList();
  }

  private static boolean isOverridden(OverrideChange change, KeyReport key) {
    return change.leavesOverrideOf(Key.of(key.key()));
  }

  private static String whyItWouldNotApply(KeyReport key) {
    return SafeText.line(SafeText.brief(key.key()))
        + ": a change would not take effect while the app runs, so none was made"
        + key.readersText();
  }

  /** Refuses a key whose change would reach no reader while the app runs. */
  String requireLiveReader(String key) {
    KeyReport report = now(List.of(Key.of(key.strip()))).get(0);
    if (report.readers().stream().noneMatch(Verdict::followsChanges)) {
      throw new IllegalArgumentException(whyItWouldNotApply(report));
    }
    return report.readersText().strip();
  }

  /** A listener runs only after the commit, and a setter may ignore a value without saying so. */
  private void takeBackUnlessTaken(Caller caller, OverrideChange change, ChangeReport report) {
    boolean hasFailed = !change.listeners().failures().isEmpty();
    if (!hasFailed
        && report.keys().stream()
            .filter(key -> isOverridden(change, key))
            .allMatch(key -> key.readers().stream().anyMatch(Verdict::takesValue))) {
      return;
    }
    String cause =
        hasFailed
            ? SafeText.line(String.join("; ", change.listeners().failures()))
            : "no reader has taken this value";
    try {
      engine
          .overrides()
          .takeBack(
              caller,
              change,
              hasFailed
                  ? "it must apply, and a listener has failed"
                  : "it must apply, and " + cause);
    } catch (IllegalArgumentException refused) {
      throw new IllegalArgumentException(
          cause + ", but the change can't be taken back: " + refused.getMessage() + "\n" + report);
    }
    String outcome =
        change.replaced().isEmpty()
            ? "the override was removed again"
            : "the earlier override is back";
    throw new IllegalArgumentException(
        cause + ", and " + outcome + (hasFailed ? "" : "\n" + report));
  }

  ChangeReport reload(String reason) {
    long lastNumber =
        engine.historyEntries().stream().mapToLong(HistoryEntry::number).max().orElse(0);
    long before = engine.version();
    Snapshot old = engine.snapshot();
    ListenerResults listeners = engine.reloadForOperator(reason.strip());
    long after = engine.version();
    Set<Key> changed = new Diff(old, engine.snapshot()).changed();
    List<Key> first = changed.stream().limit(MOST_KEYS).toList();
    long number =
        engine.historyEntries().stream()
            .filter(
                entry -> entry.action().equals(HistoryEntry.RELOAD) && entry.number() > lastNumber)
            .mapToLong(HistoryEntry::number)
            .max()
            .orElse(0);
    return new ChangeReport(
        HistoryEntry.RELOAD,
        false,
        number,
        0,
        after,
        (after == before ? "no change" : "changed") + "; the version is " + after,
        now(first),
        changed.size() - first.size(),
        List.of(),
        listeners.unfinished());
  }
}
