package dev.lamina.runtime.internal.live;

import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import java.time.Instant;

/**
 * One override. Its value is not masked.
 *
 * @param entry a value, a list or a removal, with the origin to show
 * @param expiresAt on the scheduler's clock, or {@link #NEVER}
 */
record OverrideEntry(Layer.Entry entry, Caller caller, Instant time, long expiresAt) {
  static final long NEVER = Long.MAX_VALUE;

  Key key() {
    return entry.key();
  }
}
