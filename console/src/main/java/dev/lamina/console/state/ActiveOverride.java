package dev.lamina.console.state;

import dev.lamina.runtime.internal.text.Durations;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A runtime or persisted override.
 *
 * @param setAt as the agent wrote it
 * @param deadline by this machine's clock, which need not agree with the agent's
 */
public record ActiveOverride(
    String key,
    String value,
    String who,
    String setAt,
    boolean isPersisted,
    @Nullable Instant deadline) {
  private static final Duration JITTER = Duration.ofSeconds(2);

  /** Reads a row of {@code Overrides}, which was {@code earlier} at the last refresh. */
  static ActiveOverride of(Row row, Instant now, @Nullable ActiveOverride earlier) {
    String left = row.text("expiresIn");
    Instant deadline = left.isEmpty() ? null : now.plus(Durations.parse(left));
    // The agent gives whole seconds. A deadline from each answer would make the countdown stutter.
    if (deadline != null
        && earlier != null
        && earlier.deadline != null
        && Duration.between(earlier.deadline, deadline).abs().compareTo(JITTER) < 0) {
      deadline = earlier.deadline;
    }
    return new ActiveOverride(
        row.text("key"),
        row.text("value"),
        row.text("who"),
        row.text("time"),
        row.isTrue("persisted"),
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
