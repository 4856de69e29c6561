package dev.lamina.console;

import dev.lamina.console.state.AgentState;
import javax.swing.JComponent;

/** All that is wrong now, in the agent's own words. */
final class ProblemsPage implements Page {
  private final StyledText problems = new StyledText("Problems");

  static boolean isWarning(String problem) {
    return problem.startsWith("warning: ") || problem.contains(": warning: ");
  }

  @Override
  public JComponent component() {
    return problems.component();
  }

  @Override
  public void show(AgentState state) {
    StyledText.Lines text = new StyledText.Lines();
    for (String problem : state.problems()) {
      text.line().add(problem, isWarning(problem) ? Tone.WARNING : Tone.BAD).line();
    }
    problems.show(state.problems().isEmpty() ? text.add("Nothing is wrong.", Tone.QUIET) : text);
  }
}
