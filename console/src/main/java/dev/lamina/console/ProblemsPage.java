package dev.lamina.console;

import dev.lamina.console.state.AgentState;
import dev.lamina.runtime.internal.text.Fault;
import javax.swing.JComponent;

/** All that is wrong now, in the agent's own words. */
final class ProblemsPage implements Page {
  private final StyledText problems = new StyledText("Problems");

  @Override
  public JComponent component() {
    return problems.component();
  }

  @Override
  public void show(AgentState state) {
    StyledText.Lines text = new StyledText.Lines();
    for (Fault problem : state.status().problems()) {
      text.line().add(problem.toString(), problem.isWarning() ? Tone.WARNING : Tone.BAD).line();
    }
    problems.show(
        state.status().problems().isEmpty() ? text.add("Nothing is wrong.", Tone.QUIET) : text);
  }
}
