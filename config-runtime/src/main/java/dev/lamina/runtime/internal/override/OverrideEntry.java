package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.state.SavedOverride;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One override. Its value is not masked.
 *
 * @param entry a value, a list or a removal, with the origin to show
 * @param expiresAt on the scheduler's clock, or {@link #NEVER}
 */
record OverrideEntry(LayerEntry entry, Caller caller, Instant time, long expiresAt) {
  static final long NEVER = Long.MAX_VALUE;

  Key key() {
    return entry.key();
  }

  SavedOverride toSaved() {
    return new SavedOverride(
        key().toString(),
        Objects.requireNonNull(entry.value()),
        entry.isSecret(),
        caller.user(),
        caller.host(),
        time);
  }

  private @Nullable Duration timeLeft(long now) {
    return expiresAt == NEVER ? null : Duration.ofNanos(Math.max(0, expiresAt - now));
  }

  /** Returns what to add to its origin: in whole minutes, until the last two. */
  String expiryNote(long now) {
    Duration left = timeLeft(now);
    if (left == null || left.isZero()) {
      return left == null ? "" : "expired";
    }
    ChronoUnit unit = left.toMinutes() < 2 ? ChronoUnit.SECONDS : ChronoUnit.MINUTES;
    return "expires in " + Durations.format(left.truncatedTo(unit));
  }

  /** Takes the operators' tree, in which the app may have made the key secret since it was set. */
  OverrideStatus status(Snapshot view, long now, boolean isPersisted) {
    String shown =
        entry.value() != null
            ? Masking.shown(view.node(key()), entry.value())
            : entry.isList() ? "[]" : "(removed)";
    return new OverrideStatus(
        key().toString(), shown, caller.user(), caller.host(), time, timeLeft(now), isPersisted);
  }
}
