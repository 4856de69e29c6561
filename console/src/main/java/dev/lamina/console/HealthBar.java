package dev.lamina.console;

import dev.lamina.console.state.AgentState;
import dev.lamina.runtime.internal.text.Fault;
import java.awt.BorderLayout;
import java.awt.Font;
import java.util.ArrayList;
import java.util.List;
import javax.swing.BorderFactory;
import javax.swing.JLabel;
import javax.swing.JPanel;

/** The line above all pages. It says how the JVM is, or why that is not known. */
final class HealthBar {
  private final JPanel panel = new JPanel(new BorderLayout(12, 4));
  private final JLabel health = PlainText.label("");
  private final JLabel reason = PlainText.label("");
  private final JLabel summary = PlainText.label("");
  private final JLabel limits = PlainText.label("");

  HealthBar() {
    health.setFont(health.getFont().deriveFont(Font.BOLD));
    panel.getAccessibleContext().setAccessibleName("Health");
    panel.setBorder(BorderFactory.createEmptyBorder(8, 10, 8, 10));
    panel.add(health, BorderLayout.WEST);
    panel.add(reason, BorderLayout.CENTER);
    panel.add(summary, BorderLayout.EAST);
    panel.add(limits, BorderLayout.SOUTH);
    show(Tone.QUIET, "Reading...", "", "", "");
  }

  JPanel component() {
    return panel;
  }

  void show(AgentState state) {
    List<String> sentences = new ArrayList<>();
    if (!state.allowsChanges()) {
      sentences.add("This JMX user is read-only; changes take the readwrite role.");
    }
    if (state.isOlder()) {
      sentences.add(
          "This agent is too old for undo and reasons"
              + (state.knowsReaders() ? "." : ", and to tell who reads a key."));
    }
    if (state.hasMoreKeys()) {
      sentences.add("The agent lists only its first keys here; lamina show has them all.");
    }
    List<Fault> problems = state.status().problems();
    String worst =
        problems.stream()
            .filter(problem -> state.status().isHealthy() || !problem.isWarning())
            .map(Fault::toString)
            .findFirst()
            .orElse("");
    Tone ifHealthy = problems.isEmpty() ? Tone.GOOD : Tone.WARNING;
    show(
        state.status().isHealthy() ? ifHealthy : Tone.BAD,
        state.status().isHealthy() ? "Healthy" : "Unhealthy",
        worst,
        String.join(
            "  ·  ",
            state.status().environment(),
            "version " + state.status().version(),
            PlainText.count(state.overrides().size(), "override")),
        String.join(" ", sentences));
  }

  /** Takes why the health is not known, and how old the pages are if they have anything. */
  void showTrouble(String sentence, String age) {
    show(Tone.BAD, "Unknown", sentence, "", age);
  }

  private void show(Tone tone, String word, String why, String totals, String notice) {
    panel.setBackground(tone.background());
    health.setForeground(tone.foreground());
    health.setText("● " + word);
    reason.setText(PlainText.line(why));
    summary.setText(PlainText.line(totals));
    limits.setText(notice);
    limits.setVisible(!notice.isEmpty());
    List.of(reason, summary, limits).forEach(label -> label.setForeground(Tone.PLAIN.foreground()));
  }
}
