package dev.lamina.console.state;

import dev.lamina.runtime.internal.override.OverrideStatus;
import dev.lamina.runtime.internal.text.Durations;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A runtime or persisted override.
 *
 * @param deadline by this machine's clock, which need not agree with the agent's
 */
public record ActiveOverride(
    String key,
    String value,
    String who,
    Instant setAt,
    boolean isPersisted,
    @Nullable Instant deadline) {
  private static final Duration JITTER = Duration.ofSeconds(2);

  /** Takes an override that was {@code earlier} at the last refresh. */
  static ActiveOverride of(OverrideStatus override, Instant now, @Nullable ActiveOverride earlier) {
    Instant deadline = override.expiresIn() == null ? null : now.plus(override.expiresIn());
    // A deadline from each answer would make the countdown stutter.
    if (deadline != null
        && earlier != null
        && earlier.deadline != null
        && Duration.between(earlier.deadline, deadline).abs().compareTo(JITTER) < 0) {
      deadline = earlier.deadline;
    }
    return new ActiveOverride(
        override.key(),
        override.value(),
        override.who(),
        override.time(),
        override.isPersisted(),
        deadline);
  }

  /** Says how long it lasts, such as {@code 9m41s left}. */
  public String status(Instant now) {
    if (deadline == null) {
      return isPersisted ? "persisted" : "until undone";
    }
    long seconds = Duration.between(now, deadline).toSeconds();
    return seconds < 0 ? "overdue" : Durations.format(Duration.ofSeconds(seconds)) + " left";
  }
}
