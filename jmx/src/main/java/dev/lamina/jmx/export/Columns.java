package dev.lamina.jmx.export;

import dev.lamina.runtime.internal.text.SafeText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A table for a terminal, in which no cell can break its line. */
public final class Columns {
  /** A longer cell is not cut: it pushes the rest of its own row aside. */
  private static final int WIDEST = 48;

  private final List<List<String>> rows = new ArrayList<>();
  private final int[] widths;

  public Columns(String... titles) {
    widths = new int[titles.length];
    add(titles);
  }

  public void add(String... cells) {
    List<String> row = Arrays.stream(cells).map(SafeText::line).toList();
    for (int i = 0; i < widths.length; i++) {
      int length = row.get(i).length();
      widths[i] = length > WIDEST ? widths[i] : Math.max(widths[i], length);
    }
    rows.add(row);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      text.append(text.isEmpty() ? "" : "\n");
      for (int i = 0; i < widths.length - 1; i++) {
        text.append(row.get(i))
            .append(" ".repeat(Math.max(0, widths[i] - row.get(i).length()) + 2));
      }
      text.append(row.get(widths.length - 1));
    }
    return text.toString();
  }
}
