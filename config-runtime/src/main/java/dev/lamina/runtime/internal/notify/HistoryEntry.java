package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.SafeText;
import java.time.Duration;
import java.time.Instant;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One key's part in a change, an expiry or a refusal. Its texts are masked, and cut if they are
 * long.
 *
 * @param number the same for all keys of one change
 * @param version the configuration's version after the change
 * @param who the user, or empty text for an edit
 * @param from the caller's host, or for an edit the file and line
 * @param duration how long the override was set for
 * @param note why it was refused, or what it has undone
 * @param process the id of the process, by which runs and JVMs that share a state folder differ
 * @param keysInChange more than there are entries with this number, if some were not kept
 * @param isDerived whether the value changed only because another key's did
 * @param persisted null unless the key's persisted override has changed
 */
public record HistoryEntry(
    long number,
    Instant time,
    long version,
    String action,
    String who,
    String from,
    String key,
    @Nullable String oldValue,
    @Nullable String newValue,
    String reason,
    @Nullable Duration duration,
    String note,
    long process,
    int keysInChange,
    boolean isDerived,
    @Nullable Persisted persisted) {
  public static final String RELOAD = "reload";
  public static final String EXPIRE = "expire";
  public static final String REFUSED = "refused";

  /** A key's persisted override before and after. Null is none. */
  public record Persisted(@Nullable String oldValue, @Nullable String newValue) {}

  /** Says whether a value of an entry is the real one: neither masked nor cut. */
  public static boolean isWhole(String value) {
    return !value.contains(Credentials.MASK) && !SafeText.mayBeCut(value);
  }

  /** Says whether somebody has changed something: an expiry and a refusal can't be undone. */
  public boolean isChange() {
    return !action.equals(EXPIRE) && !action.equals(REFUSED);
  }

  /** Returns it as others know it, who number their changes in another way. */
  public HistoryEntry renumbered(long theirNumber, Instant theirTime) {
    return with(theirNumber, theirTime, UnaryOperator.identity(), UnaryOperator.identity());
  }

  /** Returns it with a number and a time, and with each value and each sentence rewritten. */
  HistoryEntry with(
      long itsNumber,
      Instant itsTime,
      UnaryOperator<String> ofValue,
      UnaryOperator<String> ofWords) {
    UnaryOperator<@Nullable String> value = text -> text == null ? null : ofValue.apply(text);
    return new HistoryEntry(
        itsNumber,
        itsTime,
        version,
        action,
        who,
        from,
        key,
        value.apply(oldValue),
        value.apply(newValue),
        reason.isEmpty() ? "" : ofWords.apply(reason),
        duration,
        note.isEmpty() ? "" : ofWords.apply(note),
        process,
        keysInChange,
        isDerived,
        persisted == null
            ? null
            : new Persisted(value.apply(persisted.oldValue), value.apply(persisted.newValue)));
  }

  /** Returns all but the time and the number, as one line that is safe to print. */
  @Override
  public String toString() {
    return SafeText.line(
        action
            + (key.isEmpty() ? "" : " " + SafeText.brief(key))
            + (action.equals(REFUSED) ? "" : ": " + quoted(oldValue) + " -> " + quoted(newValue))
            + (who.isEmpty() ? "" : " by " + who)
            + (from.isEmpty() ? "" : " from " + from)
            + (duration == null ? "" : ", for " + Durations.format(duration))
            + (note.isEmpty() ? "" : "; " + note)
            + (reason.isEmpty() ? "" : "; reason: " + reason));
  }

  private static String quoted(@Nullable String value) {
    return value == null ? "(not set)" : '"' + value + '"';
  }
}
