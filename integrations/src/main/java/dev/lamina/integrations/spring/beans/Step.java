package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.slots.Fingerprint;
import dev.lamina.integrations.spring.slots.Slot;
import dev.lamina.integrations.spring.slots.Text;
import org.jspecify.annotations.Nullable;

/** What is to be done to one slot. */
sealed interface Step {
  Injection injection();

  Slot slot();

  /** The configuration that the slot is brought to. */
  EnvironmentAt wanted();

  /** The value that the slot is to hold. */
  @Nullable Object value();

  /**
   * Writes a newly converted value.
   *
   * @param given the text from which Spring has made the slot's value
   * @param isWhole whether the value has parts that the app may change, as a list has
   * @param replaced for such a value, what the slot must still hold, unless Lamina has written it
   */
  record Write(
      Injection injection,
      Slot slot,
      EnvironmentAt wanted,
      @Nullable Object value,
      Text text,
      Text given,
      boolean isWhole,
      @Nullable Fingerprint replaced)
      implements Step {}

  /** Puts back a value that the slot's record has kept: for a text, or else the app's own. */
  record Undo(
      Injection injection,
      Slot slot,
      EnvironmentAt wanted,
      @Nullable Object value,
      @Nullable Text text)
      implements Step {}
}
