package dev.lamina.console;

import java.util.function.Function;

/**
 * One column of a {@link RowTable}.
 *
 * @param width its share of the table's width, in percent
 */
record Column<R>(String title, int width, Function<R, String> text) {}
