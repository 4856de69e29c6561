package dev.lamina.jmx;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a table attribute. The first one is unique, and orders the rows in a console. */
final class Table<R> {
  /** Each row takes about a kilobyte of the app's heap, and consoles read it on every click. */
  static final int MOST_ROWS = 10_000;

  private record Column<R>(
      String name, Class<?> type, BiFunction<Integer, R, @Nullable Object> value) {}

  private final String name;
  private final List<Column<R>> columns = new ArrayList<>();

  Table(String name) {
    this.name = name;
  }

  /** Adds a column that counts the rows from 1. */
  Table<R> numbered() {
    columns.add(new Column<>("number", Integer.class, (number, row) -> number));
    return this;
  }

  <V> Table<R> column(String title, Class<V> type, Function<R, @Nullable V> value) {
    columns.add(new Column<>(title, type, (number, row) -> value.apply(row)));
    return this;
  }

  Table<R> text(String title, Function<R, @Nullable String> value) {
    return column(title, String.class, value);
  }

  Table<R> texts(String title, Function<R, Stream<String>> values) {
    return column(title, String[].class, row -> values.apply(row).toArray(String[]::new));
  }

  String name() {
    return name;
  }

  String columnNames() {
    return String.join(", ", titles());
  }

  private String[] titles() {
    return columns.stream().map(Column::name).toArray(String[]::new);
  }

  Object of(List<R> rows) {
    List<@Nullable Object[]> cells = new ArrayList<>();
    for (int i = 0; i < Math.min(rows.size(), MOST_ROWS); i++) {
      cells.add(values(i + 1, rows.get(i)));
    }
    return OpenTable.of(
        name, titles(), columns.stream().<Class<?>>map(Column::type).toList(), cells);
  }

  private @Nullable Object[] values(int number, R row) {
    @Nullable Object[] values = new Object[columns.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = columns.get(i).value().apply(number, row);
    }
    return values;
  }
}
