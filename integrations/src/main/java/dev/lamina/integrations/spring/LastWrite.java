package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.Map;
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
   * @param madeBy the write that had given it that value, if Spring had not
   */
  record Own(
      Undo putBack,
      Target.@Nullable Converted value,
      Snapshot snapshot,
      String text,
      @Nullable LastWrite madeBy) {

    @Nullable Map<?, ?> map() {
      return mapIn(value);
    }

    Step undoOf(Target target) {
      return new Step(target, putBack, value, madeBy, false);
    }
  }

  private static @Nullable Map<?, ?> mapIn(Target.@Nullable Converted value) {
    return value != null && value.value() instanceof Map<?, ?> map ? map : null;
  }

  static Target.@Nullable Converted copyOfValue(Target target) {
    Target.Converted held = target.read();
    return held == null ? null : new Target.Converted(Contents.copyOf(held.value()));
  }

  /**
   * Returns this write as it stands in its target now, or null if the app has written over it. What
   * the app has changed in a map counts as its own, and outlasts the undo of the other entries.
   */
  @Nullable LastWrite standingIn(Target target) {
    if (isIntactIn(target)) {
      return this;
    }
    Target.Converted held = copyOfValue(target);
    boolean hadNoMap = own != null && own.value != null && own.value.value() == null;
    Map<?, ?> base = hadNoMap ? Map.of() : own == null ? null : own.map();
    Map<?, ?> from = mapIn(written);
    Map<?, ?> to = mapIn(held);
    if (own == null || base == null || from == null || to == null) {
      return null;
    }
    Target.Converted apps = target.withChanges(base, from, to);
    if (apps == null) {
      return null;
    }
    Undo putBack = () -> target.write(apps.value());
    return new LastWrite(held, text, new Own(putBack, apps, own.snapshot, own.text, own.madeBy));
  }

  /** Says whether the app has left the written value alone. */
  boolean isIntactIn(Target target) {
    Target.Converted held = target.read();
    return written == null || held == null || Contents.areSame(held.value(), written.value());
  }
}
