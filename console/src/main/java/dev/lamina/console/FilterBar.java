package dev.lamina.console;

import java.awt.BorderLayout;
import java.awt.Font;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextField;
import javax.swing.KeyStroke;

/** Narrows a table to the rows that hold each typed word, and that are of a ticked kind. */
final class FilterBar<R> {
  /** A kind of row that has a check box. */
  record Kind<R>(String title, Tone tone, Predicate<R> test) {}

  private final RowTable<R> table;
  private final Function<R, String> searchedText;
  private final JPanel panel = new JPanel(new BorderLayout(6, 0));
  private final JTextField words = new JTextField();
  private final JLabel count = PlainText.label("");
  private final Map<JCheckBox, Kind<R>> boxes = new LinkedHashMap<>();

  FilterBar(RowTable<R> table, Function<R, String> searchedText, List<Kind<R>> kinds) {
    this.table = table;
    this.searchedText = searchedText;
    Box right = Box.createHorizontalBox();
    for (Kind<R> kind : kinds) {
      JCheckBox box = new JCheckBox(kind.title());
      box.setFont(box.getFont().deriveFont(Font.PLAIN));
      box.setForeground(kind.tone().foreground());
      box.addItemListener(event -> filter());
      boxes.put(box, kind);
      right.add(box);
    }
    right.add(Box.createHorizontalStrut(10));
    right.add(count);
    TextEdits.follow(words, this::filter);
    words.addActionListener(event -> table.enter());
    words.registerKeyboardAction(
        event -> table.enter(), KeyStroke.getKeyStroke("DOWN"), JComponent.WHEN_FOCUSED);
    words.registerKeyboardAction(
        event -> words.setText(""), KeyStroke.getKeyStroke("ESCAPE"), JComponent.WHEN_FOCUSED);

    JLabel label = PlainText.label("Filter");
    label.setLabelFor(words);
    label.setDisplayedMnemonic('F');
    panel.setBorder(BorderFactory.createEmptyBorder(6, 6, 6, 6));
    panel.add(label, BorderLayout.WEST);
    panel.add(words, BorderLayout.CENTER);
    panel.add(right, BorderLayout.EAST);
  }

  JPanel component() {
    return panel;
  }

  void focus() {
    words.requestFocusInWindow();
  }

  /** Gives the table new rows, and counts them. */
  void setRows(List<R> rows) {
    table.setRows(rows);
    boxes.forEach(
        (box, kind) ->
            box.setText(kind.title() + " (" + rows.stream().filter(kind.test()).count() + ")"));
    showCount();
  }

  private void filter() {
    List<String> wanted = Stream.of(words.getText().split("\\s+")).map(FilterBar::relaxed).toList();
    List<Kind<R>> ticked =
        boxes.keySet().stream().filter(JCheckBox::isSelected).map(boxes::get).toList();
    table.setFilter(
        row ->
            (ticked.isEmpty() || ticked.stream().anyMatch(kind -> kind.test().test(row)))
                && wanted.stream().allMatch(relaxed(searchedText.apply(row))::contains));
    showCount();
  }

  private void showCount() {
    count.setText(
        String.format(Locale.ROOT, "%,d of %,d", table.countShown(), table.rows().size()));
  }

  /** Keys have many spellings, so that {@code DB_POOL_MAXSIZE} finds {@code db:pool:max-size}. */
  private static String relaxed(String text) {
    StringBuilder kept = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (":._-".indexOf(c) < 0) {
        kept.append(Character.toLowerCase(c));
      }
    }
    return kept.toString();
  }
}
