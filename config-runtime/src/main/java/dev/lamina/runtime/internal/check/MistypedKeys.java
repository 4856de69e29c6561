package dev.lamina.runtime.internal.check;

import dev.lamina.runtime.internal.bind.GivenKeys;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.readers.KeyCoverage;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Nearest;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the keys in files that no setting takes, and that are close to a setting's key. A key that
 * is merely unknown is left alone, since code may read it.
 */
final class MistypedKeys {
  private static final List<Key> LAMINAS_OWN =
      List.of(Key.of("Lamina"), Key.of("Logging"), Key.of("SystemProperties"));

  /** One segment of the settings' keys that start alike. */
  private static final class Step {
    final Key key;
    final Map<String, Step> next = new LinkedHashMap<>();

    /** The next steps that a name is or may be meant for. Many keys share a section. */
    final Map<String, List<Step>> byTypedName = new HashMap<>();

    boolean isSetting;
    boolean takesAllBelow;

    Step(Key key) {
      this.key = key;
    }
  }

  private record Slip(Key typed, Key meant) {}

  private final Step root = new Step(Key.ROOT);
  private final Set<Key> fieldKeys;
  private final Map<String, Key> byLetters = new HashMap<>();
  private final Map<Key, Key> byKeyWithALevelLess = new HashMap<>();
  private final Map<Key, Key> byAnySpelling = new HashMap<>();

  MistypedKeys(App app) {
    fieldKeys = Set.copyOf(app.keys());
    for (App.Declared setting : app.settings()) {
      KeyCoverage coverage = KeyCoverage.of(setting.field());
      coverage.keys().forEach(key -> add(key, coverage.takesAllBelow(key)));
    }
  }

  private void add(Key key, boolean takesAllBelow) {
    Step step = root;
    for (Key prefix : key.steps()) {
      step = step.next.computeIfAbsent(Names.canonical(prefix.name()), name -> new Step(prefix));
    }
    step.isSetting = true;
    step.takesAllBelow |= takesAllBelow;
    byAnySpelling.put(key, key);
    byLetters.putIfAbsent(lettersOf(key), key);
    withALevelLess(key).forEach(shorter -> byKeyWithALevelLess.putIfAbsent(shorter, key));
  }

  private static String lettersOf(Key key) {
    return key.canonical().replaceAll("[:_-]", "");
  }

  /** Two names must be left, since one alone, such as "port", may be anybody's. */
  private static List<Key> withALevelLess(Key key) {
    return IntStream.range(0, key.depth() < 3 ? 0 : key.depth() - 1)
        .mapToObj(level -> key.prefix(level).append(key.without(level + 1)))
        .toList();
  }

  List<Fault> in(Snapshot snapshot, GivenKeys given) {
    List<Fault> faults = new ArrayList<>();
    for (Layer layer : snapshot.layersOf(Layer.Kind.FILE)) {
      Set<Key> told = new HashSet<>();
      boolean spellsOtherKeys = layer.hasVariableNames() && snapshot.rules().splitsAtUnderscores();
      for (LayerEntry entry : spellsOtherKeys ? List.<LayerEntry>of() : layer.entries()) {
        Key key = entry.key();
        Slip slip = isTaken(key) || given.covers(key) ? null : slipIn(key, snapshot);
        if (slip != null
            && faults.size() < Limits.PROBLEMS
            && !snapshot.node(key).isUsedByPlaceholder()
            && told.add(slip.typed)) {
          faults.add(
              Fault.warning(
                  Fault.place(entry.source(), entry.line()),
                  SafeText.brief(slip.typed.toString()),
                  "no setting takes this key; did you mean " + slip.meant + "?"));
        }
      }
    }
    return faults;
  }

  /** Below a field's own key, binding tells of what is unknown. */
  private boolean isTaken(Key key) {
    return fieldKeys.contains(Key.ROOT)
        || Stream.of(key.steps())
            .anyMatch(step -> fieldKeys.contains(step) || LAMINAS_OWN.contains(step));
  }

  private @Nullable Slip slipIn(Key key, Snapshot snapshot) {
    Slip misspelled = misspelled(root, key.steps(), 0);
    if (misspelled != null) {
      return misspelled;
    }
    Key joined = byLetters.get(lettersOf(key));
    if (joined != null) {
      return new Slip(key, joined);
    }
    // A level too few or too many is weaker evidence, so it counts only if the setting is not set.
    // One more in front, as in management:server:port, is another key.
    return Stream.concat(
            Stream.ofNullable(byKeyWithALevelLess.get(key)),
            withALevelLess(key).stream()
                .skip(1)
                .flatMap(shorter -> Stream.ofNullable(byAnySpelling.get(shorter))))
        .filter(meant -> !snapshot.node(meant).exists())
        .findFirst()
        .map(meant -> new Slip(key, meant))
        .orElse(null);
  }

  private static @Nullable Slip misspelled(Step step, Key[] typed, int depth) {
    if (depth > 0 && step.isSetting && (depth == typed.length || step.takesAllBelow)) {
      return new Slip(typed[depth - 1], step.key);
    }
    for (Step next :
        depth == typed.length ? List.<Step>of() : stepsFor(step, typed[depth].name())) {
      Slip found = misspelled(next, typed, depth + 1);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private static List<Step> stepsFor(Step step, String name) {
    return step.byTypedName.computeIfAbsent(
        Names.canonical(name),
        typed ->
            step.next.entrySet().stream()
                .filter(next -> Nearest.isSlip(typed, next.getKey()))
                .sorted(Comparator.comparing(next -> !next.getKey().equals(typed)))
                .map(Map.Entry::getValue)
                .toList());
  }
}
