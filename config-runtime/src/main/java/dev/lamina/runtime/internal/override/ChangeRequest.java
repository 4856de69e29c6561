package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.text.Durations;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A change of overrides, as it is asked for. Its values are not masked.
 *
 * @param values what to set
 * @param subject the key of an {@code unset}, the prefix of a {@code clear}, or the JSON of a
 *     {@code setAll}
 * @param duration for {@code setFor} alone
 * @param number the change that an {@code undo} takes back, or 0 for the last
 * @param mustApply whether it is refused unless a reader takes each key while the app runs
 */
public record ChangeRequest(
    Action action,
    List<Value> values,
    String subject,
    @Nullable Duration duration,
    long number,
    String reason,
    boolean isDryRun,
    boolean mustApply) {
  /** Each has the name of its MBean operation, which the history shows. */
  public enum Action {
    SET("set"),
    SET_FOR("setFor"),
    SET_ALL("setAll"),
    PERSIST("persist"),
    UNSET("unset"),
    CLEAR("clear"),
    UNDO("undo");

    private final String word;

    Action(String word) {
      this.word = word;
    }

    @Override
    public String toString() {
      return word;
    }
  }

  /** One key and its new value. */
  public record Value(String key, String value) {
    @Override
    public String toString() {
      return key;
    }
  }

  public static ChangeRequest set(Action action, List<Value> values, @Nullable Duration duration) {
    return new ChangeRequest(action, values, "", duration, 0, "", false, false);
  }

  public static ChangeRequest set(String key, String value) {
    return set(Action.SET, List.of(new Value(key, value)), null);
  }

  public static ChangeRequest setFor(String key, String value, Duration duration) {
    return set(Action.SET_FOR, List.of(new Value(key, value)), duration);
  }

  public static ChangeRequest persist(String key, String value) {
    return set(Action.PERSIST, List.of(new Value(key, value)), null);
  }

  public static ChangeRequest setAll(Map<String, String> values) {
    return values.isEmpty()
        ? setAll("{}")
        : set(
            Action.SET_ALL,
            values.entrySet().stream().map(one -> new Value(one.getKey(), one.getValue())).toList(),
            null);
  }

  /** Takes a JSON object, nested or flat. A list replaces the list, and null removes the key. */
  public static ChangeRequest setAll(String json) {
    return on(Action.SET_ALL, json);
  }

  public static ChangeRequest unset(String key) {
    return on(Action.UNSET, key);
  }

  public static ChangeRequest clear(String prefix) {
    return on(Action.CLEAR, prefix);
  }

  private static ChangeRequest on(Action action, String subject) {
    return new ChangeRequest(action, List.of(), subject, null, 0, "", false, false);
  }

  public static ChangeRequest undo(long number) {
    return new ChangeRequest(Action.UNDO, List.of(), "", null, number, "", false, false);
  }

  /** Reads a duration as an operator has typed it. */
  public static Duration durationOf(String text) {
    try {
      return Durations.parse(text.strip());
    } catch (IllegalArgumentException e) {
      // The text is not quoted: it may be the value, typed into the wrong box.
      throw new IllegalArgumentException("the duration " + e.getMessage());
    }
  }

  public ChangeRequest with(String itsReason, boolean asDryRun, boolean itMustApply) {
    return new ChangeRequest(
        action, values, subject, duration, number, itsReason, asDryRun, itMustApply);
  }

  /** Leaves out the subject, which may hold secrets. */
  @Override
  public String toString() {
    return action + " " + values;
  }
}
