package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.state.OverrideFile;
import dev.lamina.runtime.internal.state.SavedOverride;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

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
   * Returns the wanted ones among those that the file has now. Another JVM may have put them there,
   * and the next start of this one would find them. One that can't be decrypted has the mask as its
   * value.
   */
  synchronized Map<Key, SavedOverride> stored(Predicate<Key> wanted) {
    Map<Key, SavedOverride> stored = new LinkedHashMap<>();
    List<Key> keys = new ArrayList<>(notInEffect);
    try {
      keys.addAll(file.keys());
      if (keys.stream().anyMatch(wanted)) {
        file.load(new ArrayList<>()).forEach(saved -> stored.put(Key.of(saved.key()), saved));
      }
    } catch (IOException unusable) {
      // No start takes anything from such a file either, and it must not keep a runtime override.
    }
    keys.forEach(
        key ->
            stored.putIfAbsent(
                key,
                new SavedOverride(key.toString(), Credentials.MASK, true, "", "", Instant.EPOCH)));
    stored.keySet().removeIf(wanted.negate());
    return stored;
  }

  /** Returns once the change is on disk. The snapshot says which values are secret. */
  synchronized void update(List<StoredSwap> swaps, Snapshot snapshot) throws IOException {
    List<Key> keys = swaps.stream().map(StoredSwap::key).toList();
    file.update(toSave(swaps, snapshot), keys);
    notInEffect.removeAll(keys);
    problems.removeIf(fault -> fault.key().isEmpty() || keys.contains(Key.of(fault.key())));
  }

  void checkUpdate(List<StoredSwap> swaps, Snapshot snapshot) throws IOException {
    file.checkUpdate(toSave(swaps, snapshot));
  }

  private static List<SavedOverride> toSave(List<StoredSwap> swaps, Snapshot snapshot) {
    return swaps.stream()
        .flatMap(swap -> Stream.ofNullable(swap.after()))
        .map(
            one ->
                new SavedOverride(
                    one.key(),
                    one.value(),
                    one.secret()
                        || Masking.holdsSecret(snapshot.node(Key.of(one.key())), one.value()),
                    one.user(),
                    one.host(),
                    one.time()))
        .toList();
  }

  synchronized List<Fault> problems() {
    return List.copyOf(problems);
  }
}
