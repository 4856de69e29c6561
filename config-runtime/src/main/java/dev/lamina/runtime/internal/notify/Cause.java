package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.keys.Key;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why a change happened, for the history.
 *
 * @param keys the keys that were acted on, which are recorded even if their values stay the same
 * @param reason the operator's words, or empty text
 * @param duration how long the override was set for
 * @param note Lamina's words, or empty text
 */
public record Cause(
    String action,
    Caller caller,
    List<Key> keys,
    String reason,
    @Nullable Duration duration,
    String note) {
  public static final Cause RELOAD =
      new Cause(HistoryEntry.RELOAD, new Caller("", ""), List.of(), "", null, "");

  /** Returns the cause of the removal of overrides whose time is over. */
  public static Cause expiryOf(List<Key> keys) {
    return new Cause(HistoryEntry.EXPIRE, new Caller("lamina", ""), keys, "", null, "");
  }

  public Cause withKeys(List<Key> others) {
    return new Cause(action, caller, others, reason, duration, note);
  }

  public Cause withNote(String words) {
    return new Cause(action, caller, keys, reason, duration, words);
  }
}
