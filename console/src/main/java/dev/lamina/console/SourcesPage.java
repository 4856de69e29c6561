package dev.lamina.console;

import dev.lamina.console.state.AgentState;
import dev.lamina.runtime.internal.reload.SourceStatus;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.util.List;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.jspecify.annotations.Nullable;

/** The files and stores, lowest first, and all that there is to say of the chosen one. */
final class SourcesPage implements Page {
  private final JPanel panel = new JPanel(new BorderLayout(0, 6));
  private final RowTable<SourceStatus> table =
      new RowTable<>(
          "Sources",
          List.of(
              new Column<>("Source, lowest first", 33, SourceStatus::name, true),
              new Column<>("State", 15, SourceStatus::state),
              new Column<>("Keys", 6, row -> String.valueOf(row.keys())),
              new Column<>(
                  "Read",
                  18,
                  row -> row.lastSuccess() == null ? "" : PlainText.localTime(row.lastSuccess())),
              new Column<>("Note", 28, SourcesPage::note)),
          SourceStatus::name,
          SourcesPage::tone);
  private final StyledText details = new StyledText("Details");

  SourcesPage() {
    table.whenChosen(source -> details.show(describe(source)));
    details.component().setPreferredSize(new Dimension(0, details.heightOf(6)));
    panel.add(table.component(), BorderLayout.CENTER);
    panel.add(details.component(), BorderLayout.SOUTH);
  }

  @Override
  public JComponent component() {
    return panel;
  }

  @Override
  public void show(AgentState state) {
    table.setRows(state.status().sources());
    details.show(describe(table.chosen()));
  }

  private static StyledText.Lines describe(@Nullable SourceStatus source) {
    StyledText.Lines text = new StyledText.Lines();
    if (source == null) {
      return text.add("Choose a source to see its whole name and note.", Tone.QUIET);
    }
    return text.bold(source.name(), Tone.PLAIN).line().add(note(source), tone(source));
  }

  private static String note(SourceStatus source) {
    String error = source.lastError();
    return (source.note() + (error.isEmpty() ? "" : " last error: " + error)).strip();
  }

  private static Tone tone(SourceStatus source) {
    return switch (source.state()) {
      case "refused", "broken", "down" -> Tone.BAD;
      case "cached", "changed on disk", "not understood", "too large" -> Tone.WARNING;
      case "missing" -> Tone.QUIET;
      default -> Tone.PLAIN;
    };
  }
}
