package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes overrides of what a caller has asked for, if the rules allow them. It runs before the lock
 * is taken, since looking at the app may wait for the app's locks.
 *
 * @param view the tree as operators see it, in which the app's own sources make further keys secret
 */
record Admission(OverrideRules rules, Snapshot own, Snapshot view, Caller caller) {
  List<OverrideEntry> admit(List<LayerEntry> entries, boolean isPersisted, long expiresAt) {
    Refusal.ifAny(
        entries.stream()
            .flatMap(entry -> Stream.ofNullable(rules.check(entry, view)))
            .limit(Limits.PROBLEMS)
            .toList());
    String origin =
        isPersisted ? PersistedOverrides.origin(caller) : "override by " + caller.user();
    Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
    List<OverrideEntry> admitted = new ArrayList<>();
    for (LayerEntry entry : entries) {
      // It stays secret even if the source that made the key so drops it.
      boolean isSecret =
          Masking.isSecretBeyondName(own.node(entry.key()), entry.value())
              || Masking.isSecretBeyondName(view.node(entry.key()), entry.value());
      LayerEntry marked =
          new LayerEntry(entry.key(), entry.value(), entry.isList(), isSecret, origin, 0);
      admitted.add(new OverrideEntry(marked, caller, now, expiresAt));
    }
    return admitted;
  }

  static LayerEntry entry(@Nullable String key, @Nullable String value) {
    if (key == null || value == null) {
      throw new Refusal("a key and a value are needed; to remove, use unset");
    }
    return new LayerEntry(Key.of(key.strip()), value, false, false, "", 0);
  }

  void requireAllowed(List<Key> keys) {
    Refusal.ifAny(
        keys.stream()
            .flatMap(key -> Stream.ofNullable(rules.checkAllowed(key)))
            .limit(Limits.PROBLEMS)
            .toList());
  }
}
