package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.state.SavedOverride;
import org.jspecify.annotations.Nullable;

/**
 * What a change makes of one key in the state folder. Other JVMs may share that, so it need not be
 * what this JVM had as its persisted override. Null is no value.
 */
record StoredSwap(Key key, @Nullable SavedOverride before, @Nullable SavedOverride after) {
  StoredSwap reversed() {
    return new StoredSwap(key, after, before);
  }

  /** Returns it for the history, which masks further. */
  HistoryEntry.Persisted shown() {
    return new HistoryEntry.Persisted(shown(before), shown(after));
  }

  private static @Nullable String shown(@Nullable SavedOverride saved) {
    return saved == null ? null : saved.secret() ? Credentials.MASK : saved.value();
  }

  static @Nullable String valueOf(@Nullable SavedOverride saved) {
    return saved == null ? null : saved.value();
  }
}
