package dev.lamina.console;

import java.awt.Component;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.awt.Point;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import javax.swing.BorderFactory;
import javax.swing.JLabel;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import javax.swing.JToolTip;
import javax.swing.ListSelectionModel;
import javax.swing.RowFilter;
import javax.swing.SwingConstants;
import javax.swing.table.AbstractTableModel;
import javax.swing.table.DefaultTableCellRenderer;
import javax.swing.table.TableRowSorter;
import org.jspecify.annotations.Nullable;

/**
 * A table that can be sorted and filtered, and that keeps the user's place when its rows change.
 */
final class RowTable<R> {
  private static final Comparator<String> NUMBERS_THEN_TEXT =
      Comparator.<String>comparingInt(
              text -> text.chars().allMatch(Character::isDigit) ? text.length() : Integer.MAX_VALUE)
          .thenComparing(String.CASE_INSENSITIVE_ORDER);

  private final List<Column<R>> columns;
  private final Function<R, Object> identity;
  private final Function<R, Tone> tone;
  private final Model model = new Model();
  private final TableRowSorter<Model> sorter;
  private final JTable table;
  private final JScrollPane scroller;
  private List<R> rows = List.of();
  private Consumer<R> whenChosen = row -> {};
  private @Nullable Object chosen;
  private boolean isRearranging;

  /** Takes what tells a row from the others, also after its cells have changed. */
  RowTable(
      String name, List<Column<R>> columns, Function<R, Object> identity, Function<R, Tone> tone) {
    this.columns = columns;
    this.identity = identity;
    this.tone = tone;
    sorter = new TableRowSorter<>(model);
    table =
        new JTable(model) {
          @Override
          public JToolTip createToolTip() {
            return PlainText.withoutHtml(super.createToolTip());
          }

          @Override
          protected void paintComponent(Graphics graphics) {
            super.paintComponent(graphics);
            graphics.setColor(Tone.QUIET.foreground());
            graphics.drawString(whyEmpty(), 6, getRowHeight());
          }
        };
    scroller = new JScrollPane(table);
    table.getAccessibleContext().setAccessibleName(name);
    table.setRowSorter(sorter);
    table.setDefaultRenderer(Object.class, PlainText.withoutHtml(new Renderer()));
    table.setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
    table.setRowHeight(table.getFontMetrics(table.getFont()).getHeight() + 6);
    table.setShowGrid(false);
    table.setIntercellSpacing(new Dimension());
    table.setFillsViewportHeight(true);
    table.getTableHeader().setReorderingAllowed(false);
    if (table.getTableHeader().getDefaultRenderer() instanceof JLabel title) {
      title.setHorizontalAlignment(SwingConstants.LEADING);
    }
    for (int i = 0; i < columns.size(); i++) {
      // Swing shares out what is missing by these widths only if they are more than there is.
      table.getColumnModel().getColumn(i).setPreferredWidth(100 * columns.get(i).width());
      // The default is a Collator, which is slow over 10,000 rows.
      sorter.setComparator(i, NUMBERS_THEN_TEXT);
    }
    table.getSelectionModel().addListSelectionListener(event -> selectionChanged());
  }

  private String whyEmpty() {
    return table.getRowCount() == 0 && !rows.isEmpty()
        ? "No row matches the filter. Escape clears its text."
        : "";
  }

  JScrollPane component() {
    return scroller;
  }

  /** Is told of the row that the user chooses. */
  void whenChosen(Consumer<R> listener) {
    whenChosen = listener;
  }

  /** Returns the row that was chosen last, even if the filter hides it now. */
  @Nullable R chosen() {
    int index = indexOf(chosen);
    return index < 0 ? null : rows.get(index);
  }

  /** Selects the first row that passes a test, or none, unless the chosen one passes. */
  @Nullable R mark(Predicate<R> test) {
    R row = chosen();
    if (row == null || !test.test(row)) {
      row = rows.stream().filter(test).findFirst().orElse(null);
      chosen = row == null ? null : identity.apply(row);
      rearrange(table::clearSelection);
    }
    return row;
  }

  void scrollToSelection() {
    if (table.getSelectedRow() >= 0) {
      table.scrollRectToVisible(table.getCellRect(table.getSelectedRow(), 0, true));
    }
  }

  List<R> rows() {
    return rows;
  }

  int countShown() {
    return table.getRowCount();
  }

  void setRows(List<R> newRows) {
    if (newRows.equals(rows)) {
      return;
    }
    Point corner = scroller.getViewport().getViewPosition();
    int top = corner.y == 0 ? -1 : table.rowAtPoint(corner);
    Object topRow = top < 0 ? null : identity.apply(rowInView(top));
    rearrange(
        () -> {
          rows = newRows;
          model.fireTableDataChanged();
        });
    int newTop = viewIndexOf(topRow);
    if (newTop >= 0 && newTop != top) {
      scroller.validate();
      corner.translate(0, (newTop - top) * table.getRowHeight());
      scroller.getViewport().setViewPosition(corner);
    }
  }

  void setFilter(Predicate<R> isShown) {
    rearrange(
        () ->
            sorter.setRowFilter(
                new RowFilter<Model, Integer>() {
                  @Override
                  public boolean include(Entry<? extends Model, ? extends Integer> entry) {
                    return isShown.test(rows.get(entry.getIdentifier()));
                  }
                }));
    table.scrollRectToVisible(table.getCellRect(Math.max(0, table.getSelectedRow()), 0, true));
  }

  /** Moves the keyboard into the table. */
  void enter() {
    if (table.getSelectedRow() < 0 && table.getRowCount() > 0) {
      table.setRowSelectionInterval(0, 0);
    }
    table.requestFocusInWindow();
  }

  private void rearrange(Runnable change) {
    isRearranging = true;
    change.run();
    int index = viewIndexOf(chosen);
    if (index >= 0) {
      table.setRowSelectionInterval(index, index);
    }
    isRearranging = false;
    table.getAccessibleContext().setAccessibleDescription(whyEmpty());
  }

  private void selectionChanged() {
    if (!isRearranging && table.getSelectedRow() >= 0) {
      R row = rowInView(table.getSelectedRow());
      if (!identity.apply(row).equals(chosen)) {
        chosen = identity.apply(row);
        whenChosen.accept(row);
      }
    }
  }

  private R rowInView(int index) {
    return rows.get(table.convertRowIndexToModel(index));
  }

  private int viewIndexOf(@Nullable Object wanted) {
    int index = indexOf(wanted);
    return index < 0 ? -1 : table.convertRowIndexToView(index);
  }

  private int indexOf(@Nullable Object wanted) {
    for (int i = 0; wanted != null && i < rows.size(); i++) {
      if (identity.apply(rows.get(i)).equals(wanted)) {
        return i;
      }
    }
    return -1;
  }

  private final class Model extends AbstractTableModel {
    @Override
    public int getRowCount() {
      return rows.size();
    }

    @Override
    public int getColumnCount() {
      return columns.size();
    }

    @Override
    public String getColumnName(int column) {
      return columns.get(column).title();
    }

    @Override
    public String getValueAt(int row, int column) {
      return PlainText.line(columns.get(column).text().apply(rows.get(row)));
    }
  }

  private final class Renderer extends DefaultTableCellRenderer {
    @Override
    public Component getTableCellRendererComponent(
        JTable owner, Object text, boolean isSelected, boolean hasFocus, int row, int column) {
      super.getTableCellRendererComponent(owner, text, isSelected, false, row, column);
      Tone mark = tone.apply(rowInView(row));
      if (!isSelected) {
        setForeground(mark.foreground());
        setBackground(mark.background());
      }
      if (mark == Tone.QUIET) {
        setFont(getFont().deriveFont(Font.ITALIC));
      }
      setBorder(BorderFactory.createEmptyBorder(0, 4, 0, 4));
      int room = owner.getCellRect(row, column, false).width;
      boolean isCut = getPreferredSize().width > room;
      setToolTipText(isCut ? getText() : null);
      if (isCut && columns.get(column).keepsEnd()) {
        setText(endThatFits(getText(), room - getInsets().left - getInsets().right));
      }
      return this;
    }

    private String endThatFits(String text, int room) {
      FontMetrics metrics = getFontMetrics(getFont());
      int start = text.length();
      while (start > 0 && metrics.stringWidth("..." + text.substring(start - 1)) <= room) {
        start--;
      }
      return "..." + text.substring(start);
    }
  }
}
