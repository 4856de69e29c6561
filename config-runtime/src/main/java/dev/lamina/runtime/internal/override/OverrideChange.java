package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.ListenerResults;
import java.util.List;

/** A change of overrides that is in effect. */
public final class OverrideChange {
  final OverridesInEffect.Sets before;
  final OverridesInEffect.Sets after;
  private final List<Key> keys;
  private final ListenerResults listeners;

  OverrideChange(
      OverridesInEffect.Sets before,
      OverridesInEffect.Sets after,
      List<Key> keys,
      ListenerResults listeners) {
    this.before = before;
    this.after = after;
    this.keys = keys;
    this.listeners = listeners;
  }

  /** Returns the keys that were named, or the prefix of a {@code clear}. */
  public List<Key> keys() {
    return keys;
  }

  /** Is empty for a change by the app's code, which waits for no listener. */
  public ListenerResults listeners() {
    return listeners;
  }
}
