package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.state.OverrideFile;
import dev.lamina.runtime.internal.state.SavedOverride;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/** The overrides in the {@code state} folder. Nothing that is wrong with them stops a start. */
public final class PersistedOverrides {
  private static final String ORIGIN = "persisted override by ";

  private final OverrideFile file;
  private final List<Fault> problems = new ArrayList<>();

  /** Keys that are in the file but not in effect, and can still be removed. */
  private final List<Key> notInEffect = new ArrayList<>();

  PersistedOverrides(Path state, Options options) {
    file = new OverrideFile(state, options.path(Option.KEY_FILE));
  }

  static String origin(Caller caller) {
    return ORIGIN + caller.user();
  }

  public static boolean isOrigin(String source) {
    return source.startsWith(ORIGIN);
  }

  synchronized List<OverrideEntry> load(OverrideRules rules) {
    List<OverrideEntry> entries = new ArrayList<>();
    try {
      for (SavedOverride saved : file.load(problems)) {
        Key key = Key.of(saved.key());
        Fault forbidden = rules.checkAllowed(key);
        if (forbidden != null) {
          problems.add(
              Fault.warning(file.name(), forbidden.key(), "is ignored: it " + forbidden.message()));
        } else if (!key.isRoot() && key.depth() <= Limits.LEVELS) {
          Caller caller = new Caller(saved.user(), saved.host());
          LayerEntry entry =
              new LayerEntry(key, saved.value(), false, saved.secret(), origin(caller), 0);
          entries.add(new OverrideEntry(entry, caller, saved.time(), OverrideEntry.NEVER));
        }
      }
    } catch (IOException e) {
      problems.add(Fault.error("", "", String.valueOf(e.getMessage())));
    }
    problems.stream()
        .filter(fault -> !fault.key().isEmpty())
        .forEach(fault -> notInEffect.add(Key.of(fault.key())));
    return entries;
  }

  /**
   * Returns the wanted keys among those that the file has now. Another JVM may have put them there,
   * and the next start of this one would find them.
   */
  synchronized List<Key> stored(Predicate<Key> wanted) {
    Set<Key> keys = new LinkedHashSet<>(notInEffect);
    try {
      keys.addAll(file.keys());
    } catch (IOException unusable) {
      // No start takes anything from such a file either, and it must not keep a runtime override.
    }
    return keys.stream().filter(wanted).toList();
  }

  /** Returns once the change is on disk. The snapshot says which values are secret. */
  synchronized void update(List<OverrideEntry> put, List<Key> remove, Snapshot snapshot)
      throws IOException {
    file.update(toSave(put, snapshot), remove);
    List<Key> replaced = new ArrayList<>(remove);
    put.forEach(override -> replaced.add(override.key()));
    notInEffect.removeAll(replaced);
    problems.removeIf(fault -> fault.key().isEmpty() || replaced.contains(Key.of(fault.key())));
  }

  void checkUpdate(List<OverrideEntry> put, Snapshot snapshot) throws IOException {
    file.checkUpdate(toSave(put, snapshot));
  }

  private static List<SavedOverride> toSave(List<OverrideEntry> put, Snapshot snapshot) {
    List<SavedOverride> saved = new ArrayList<>();
    for (OverrideEntry override : put) {
      String value = Objects.requireNonNull(override.entry().value());
      boolean isSecret = Masking.holdsSecret(snapshot.node(override.key()), value);
      Caller by = override.caller();
      saved.add(
          new SavedOverride(
              override.key().toString(), value, isSecret, by.user(), by.host(), override.time()));
    }
    return saved;
  }

  synchronized List<Fault> problems() {
    return List.copyOf(problems);
  }
}
