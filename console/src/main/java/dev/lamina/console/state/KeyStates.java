package dev.lamina.console.state;

import dev.lamina.jmx.report.HistoryReport;
import dev.lamina.jmx.report.StatusReport;
import dev.lamina.runtime.internal.catalogue.SettingReport;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.text.Fault;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Joins what the reports on keys, status and history say of each key. */
final class KeyStates {
  private final Map<Key, ActiveOverride> overrides;
  private final Map<Key, List<String>> changedIn = new LinkedHashMap<>();
  private final List<Fault> refusals;
  private final Set<Key> changed;

  KeyStates(StatusReport status, HistoryReport history, Map<Key, ActiveOverride> overrides) {
    this.overrides = overrides;
    for (SourceStatus source : status.sources()) {
      for (String key : source.changedKeys()) {
        changedIn.computeIfAbsent(Key.of(key), any -> new ArrayList<>()).add(source.name());
      }
    }
    boolean hasRefusedEdit =
        status.sources().stream().anyMatch(source -> source.state().equals("refused"));
    refusals =
        status.problems().stream()
            .filter(one -> hasRefusedEdit && !one.isWarning() && !one.key().isEmpty())
            .toList();
    changed =
        history.history().stream()
            .filter(
                entry ->
                    entry.process() == history.process()
                        && !entry.action().equals(HistoryEntry.REFUSED))
            .map(entry -> Key.of(entry.key()))
            .collect(Collectors.toSet());
  }

  List<KeyState> of(List<KeyReport> reports) {
    Map<Key, KeyState> keys = new LinkedHashMap<>();
    for (KeyReport report : reports) {
      keys.put(
          Key.of(report.key()),
          stateOf(report.key(), layersOf(report), report.readers(), report.settings()));
    }
    // An override that removes a key or starts a list has no report, and must still be undone.
    overrides.forEach(
        (key, override) ->
            keys.computeIfAbsent(
                key, any -> withoutReport(key, override.value(), "override by " + override.who())));
    // Nor has a key that is only in a file that is not in effect.
    changedIn.forEach(
        (key, files) ->
            keys.computeIfAbsent(
                key,
                any -> withoutReport(key, "", "only on disk, in " + String.join(", ", files))));
    for (Fault refusal : refusals) {
      Key key = Key.of(refusal.key());
      if (keys.keySet().stream().noneMatch(known -> known.startsWith(key))) {
        keys.put(key, withoutReport(key, "", "only in the refused edit, " + refusal.place()));
      }
    }
    return List.copyOf(keys.values());
  }

  private static List<KeyReport.Word> layersOf(KeyReport report) {
    Stream<KeyReport.Word> defaults =
        report.defaultsInForce().stream()
            .limit(report.value() == null ? 1 : 0)
            .map(
                one ->
                    new KeyReport.Word(
                        Objects.requireNonNullElse(one.defaultValue(), one.defaultText()),
                        "default of " + one.field(),
                        0,
                        false,
                        ""));
    return Stream.concat(defaults, report.layers().stream()).toList();
  }

  private KeyState withoutReport(Key key, String value, String origin) {
    return stateOf(
        key.toString(),
        List.of(new KeyReport.Word(value, origin, 0, false, "")),
        List.of(),
        List.of());
  }

  private KeyState stateOf(
      String name,
      List<KeyReport.Word> layers,
      List<Verdict> readers,
      List<SettingReport> settings) {
    Key key = Key.of(name);
    return new KeyState(
        name,
        layers,
        readers,
        settings,
        overrides.get(key),
        changedIn.getOrDefault(key, List.of()),
        refusals.stream().filter(refusal -> key.startsWith(Key.of(refusal.key()))).toList(),
        changed.contains(key));
  }
}
