package dev.lamina.integrations.adapter;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The values of one call of a hooked method. Its arguments are here up to the first of a primitive
 * type, and at an exit they are what the method's variables hold by then.
 */
public final class HookCall {
  // The places in the array that woven code passes.
  public static final int HOOKED_CLASS = 0;
  public static final int SELF = 1;
  public static final int RESULT = 2;
  public static final int FIRST_ARGUMENT = 3;

  private final String name;
  private final @Nullable Object[] values;

  public HookCall(String name, @Nullable Object[] values) {
    this.name = name;
    this.values = values;
  }

  /** Returns the {@link Hook#name}. */
  public String name() {
    return name;
  }

  /** Returns {@code this} of a method that is not static. */
  public <T> T self(Class<T> type) {
    return type.cast(Objects.requireNonNull(values[SELF]));
  }

  /** Counts from 0. An inner class's constructor has the outer object as its first. */
  public <T> T argument(int index, Class<T> type) {
    return Objects.requireNonNull(nullableArgument(index, type));
  }

  public <T> @Nullable T nullableArgument(int index, Class<T> type) {
    return type.cast(values[FIRST_ARGUMENT + index]);
  }

  public int argumentCount() {
    return values.length - FIRST_ARGUMENT;
  }

  /** Returns what the method is about to return. */
  public <T> @Nullable T result(Class<T> type) {
    return type.cast(values[RESULT]);
  }
}
