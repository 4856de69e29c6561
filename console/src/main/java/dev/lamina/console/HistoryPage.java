package dev.lamina.console;

import dev.lamina.console.state.AgentState;
import dev.lamina.console.state.Row;
import java.awt.BorderLayout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import javax.swing.JComponent;
import javax.swing.JPanel;

/** The latest changes, newest first. */
final class HistoryPage implements Page {
  private static final List<Column<Row>> COLUMNS =
      List.of(
          new Column<>("Time", 18, row -> PlainText.localTime(row.text("time"))),
          new Column<>("Action", 8, row -> row.text("action")),
          new Column<>("Key", 25, row -> row.text("key")),
          new Column<>("Old", 12, row -> value(row, "old")),
          new Column<>("New", 12, row -> value(row, "new")),
          new Column<>("Who", 7, row -> row.text("who")),
          new Column<>("From", 18, row -> row.text("from")));

  private final JPanel panel = new JPanel(new BorderLayout());
  // A row's number is no identity: it shifts once the history is full.
  private final RowTable<Row> table =
      new RowTable<>("History", COLUMNS, HistoryPage::wholeText, row -> Tone.PLAIN);
  private final FilterBar<Row> filter = new FilterBar<>(table, HistoryPage::wholeText, List.of());

  HistoryPage() {
    panel.add(filter.component(), BorderLayout.NORTH);
    panel.add(table.component(), BorderLayout.CENTER);
  }

  @Override
  public JComponent component() {
    return panel;
  }

  @Override
  public void show(AgentState state) {
    List<Row> newestFirst = new ArrayList<>(state.history());
    Collections.reverse(newestFirst);
    filter.setRows(newestFirst);
  }

  private static String value(Row row, String column) {
    return row.has(column) ? row.text(column) : "(not set)";
  }

  private static String wholeText(Row row) {
    return COLUMNS.stream()
        .map(column -> column.text().apply(row))
        .collect(Collectors.joining(" "));
  }
}
