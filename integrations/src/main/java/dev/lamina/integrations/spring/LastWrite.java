package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * What Lamina has written to a target, and how to undo it.
 *
 * @param written a copy of what it held right afterwards, or null if that can't be read
 * @param text the {@link Target#textIn text} that it was made from
 * @param own null where the value without Lamina's is not known, or is gone for good by an edit
 */
record LastWrite(Target.@Nullable Converted written, String text, @Nullable Own own) {
  /**
   * What the target held before.
   *
   * @param value a copy of that, or null if it can't be read
   * @param snapshot the configuration of that time
   * @param text the target's in that, without overrides
   */
  record Own(Undo putBack, Target.@Nullable Converted value, Snapshot snapshot, String text) {}

  static Target.@Nullable Converted copyOfValue(Target target) {
    Target.Converted held = target.read();
    return held == null ? null : new Target.Converted(Contents.copyOf(held.value()));
  }

  /** Says whether the app has left the written value alone. */
  boolean isIntactIn(Target target) {
    Target.Converted held = target.read();
    return written == null || held == null || Contents.areSame(held.value(), written.value());
  }
}
