package dev.lamina.console;

import dev.lamina.console.state.AgentState;
import javax.swing.JComponent;

/** One of the pages within the Lamina tab. */
interface Page {
  JComponent component();

  void show(AgentState state);

  /** Is told that what it shows is no longer current, until the next {@link #show}. */
  default void suspend() {}
}
