package dev.lamina.console;

import javax.swing.JComponent;
import org.jspecify.annotations.Nullable;

/** The part of a {@link ChangeForm} that takes the new value. */
interface ValueInput {
  JComponent component();

  /** Is told that the user's edit is over, because a change was made. */
  default void settle() {}

  /** Returns the value to send, or null if the user has yet to give one. */
  @Nullable String value();
}
