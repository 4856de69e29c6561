package dev.lamina.console;

import dev.lamina.console.state.AgentState;
import dev.lamina.console.state.Outcome;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.text.Durations;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextField;
import org.jspecify.annotations.Nullable;

/** The latest changes, newest first, and the way to take one back. */
final class HistoryPage implements Page {
  private static final List<Column<HistoryEntry>> COLUMNS =
      List.of(
          new Column<>("#", 4, entry -> entry.number() == 0 ? "" : String.valueOf(entry.number())),
          new Column<>("Time", 16, entry -> PlainText.localTime(entry.time()), true),
          new Column<>("Action", 7, HistoryEntry::action),
          new Column<>("Key", 18, HistoryEntry::key),
          new Column<>("Old", 9, entry -> valueOf(entry, entry.oldValue())),
          new Column<>("New", 9, entry -> valueOf(entry, entry.newValue())),
          new Column<>("Who", 6, HistoryEntry::who),
          new Column<>("From", 12, HistoryEntry::from, true),
          new Column<>("Reason", 19, HistoryPage::remarks));

  private final Refresher refresher;
  private final JPanel panel = new JPanel(new BorderLayout());
  private final RowTable<HistoryEntry> table =
      new RowTable<>(
          "History", COLUMNS, entry -> entry, entry -> isRefusal(entry) ? Tone.BAD : Tone.PLAIN);
  private final FilterBar<HistoryEntry> filter =
      new FilterBar<>(table, HistoryPage::wholeText, List.of());
  private final JTextField reason = new JTextField();
  private final JButton undo = new JButton("Undo");
  private final StyledText answer = new StyledText("Answer");
  private boolean isAllowed;
  private boolean isWaiting;

  HistoryPage(Refresher refresher) {
    this.refresher = refresher;
    JLabel label = PlainText.label("Reason");
    label.setLabelFor(reason);
    label.setDisplayedMnemonic('R');
    undo.setMnemonic('U');
    undo.addActionListener(event -> undo());
    reason.addActionListener(event -> undo.doClick(0));
    table.whenChosen(
        entry -> {
          answer.show(new StyledText.Lines().add(entry.toString(), Tone.PLAIN));
          enableUndo();
        });
    answer.component().setPreferredSize(new Dimension(0, answer.heightOf(3)));
    answer.blendIn();
    answer.show(
        new StyledText.Lines()
            .add(
                "Choose a change to take it back. The earlier override returns, and no file is changed.",
                Tone.QUIET));

    JPanel form = new JPanel(new BorderLayout(6, 6));
    form.setBorder(BorderFactory.createEmptyBorder(6, 6, 6, 6));
    form.add(label, BorderLayout.WEST);
    form.add(reason, BorderLayout.CENTER);
    form.add(undo, BorderLayout.EAST);
    form.add(answer.component(), BorderLayout.SOUTH);
    panel.add(filter.component(), BorderLayout.NORTH);
    panel.add(table.component(), BorderLayout.CENTER);
    panel.add(form, BorderLayout.SOUTH);
    enableUndo();
  }

  @Override
  public JComponent component() {
    return panel;
  }

  @Override
  public void show(AgentState state) {
    List<HistoryEntry> newestFirst = new ArrayList<>(state.history());
    Collections.reverse(newestFirst);
    filter.setRows(newestFirst);
    isAllowed = state.allowsChanges() && !state.isOlder();
    enableUndo();
  }

  @Override
  public void suspend() {
    isAllowed = false;
    enableUndo();
  }

  private void enableUndo() {
    HistoryEntry chosen = table.chosen();
    boolean isChange = chosen != null && chosen.number() != 0 && chosen.isChange();
    undo.setText(chosen != null && isChange ? "Undo #" + chosen.number() : "Undo");
    undo.setEnabled(isAllowed && !isWaiting && isChange);
    reason.setEnabled(isAllowed);
  }

  private void undo() {
    HistoryEntry chosen = table.chosen();
    if (chosen == null) {
      return;
    }
    isWaiting = true;
    enableUndo();
    answer.show(Answers.waiting());
    refresher.send(
        ChangeRequest.undo(chosen.number()).with(reason.getText(), false, false),
        outcome -> {
          isWaiting = false;
          if (outcome.result() == Outcome.Result.MADE) {
            reason.setText("");
          }
          enableUndo();
          answer.show(Answers.of(outcome, "Undone: "));
        });
  }

  private static boolean isRefusal(HistoryEntry entry) {
    return entry.action().equals(HistoryEntry.REFUSED);
  }

  private static String valueOf(HistoryEntry entry, @Nullable String value) {
    return value != null ? value : isRefusal(entry) ? "" : "(not set)";
  }

  private static String remarks(HistoryEntry entry) {
    return Stream.of(
            entry.reason(),
            entry.duration() == null ? "" : "for " + Durations.format(entry.duration()),
            entry.note())
        .filter(words -> !words.isEmpty())
        .collect(Collectors.joining("; "));
  }

  private static String wholeText(HistoryEntry entry) {
    return COLUMNS.stream()
        .map(column -> column.text().apply(entry))
        .collect(Collectors.joining(" "));
  }
}
