package dev.lamina.console;

import java.util.function.Function;

/**
 * One column of a {@link RowTable}.
 *
 * @param width its share of the table's width, in percent
 * @param keepsEnd whether a text that does not fit loses its start, since a path ends with file and
 *     line
 */
record Column<R>(String title, int width, Function<R, String> text, boolean keepsEnd) {
  Column(String title, int width, Function<R, String> text) {
    this(title, width, text, false);
  }
}
