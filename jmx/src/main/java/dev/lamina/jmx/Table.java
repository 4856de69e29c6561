package dev.lamina.jmx;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import javax.management.openmbean.CompositeDataSupport;
import javax.management.openmbean.CompositeType;
import javax.management.openmbean.OpenDataException;
import javax.management.openmbean.OpenType;
import javax.management.openmbean.SimpleType;
import javax.management.openmbean.TabularData;
import javax.management.openmbean.TabularDataSupport;
import javax.management.openmbean.TabularType;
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

  String name() {
    return name;
  }

  String columnNames() {
    return String.join(", ", titles());
  }

  private String[] titles() {
    return columns.stream().map(Column::name).toArray(String[]::new);
  }

  TabularData of(List<R> rows) {
    try {
      String[] titles = titles();
      OpenType<?>[] types =
          columns.stream().map(column -> openType(column.type())).toArray(OpenType<?>[]::new);
      CompositeType rowType = new CompositeType(name + "Row", name, titles, titles, types);
      TabularData table =
          new TabularDataSupport(new TabularType(name, name, rowType, new String[] {titles[0]}));
      for (int i = 0; i < Math.min(rows.size(), MOST_ROWS); i++) {
        @Nullable Object[] values = values(i + 1, rows.get(i));
        if (!table.containsKey(new Object[] {values[0]})) {
          table.put(new CompositeDataSupport(rowType, titles, values));
        }
      }
      return table;
    } catch (OpenDataException e) {
      throw new IllegalStateException(e);
    }
  }

  private @Nullable Object[] values(int number, R row) {
    @Nullable Object[] values = new Object[columns.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = columns.get(i).value().apply(number, row);
    }
    return values;
  }

  private static OpenType<?> openType(Class<?> type) {
    if (type == Integer.class) {
      return SimpleType.INTEGER;
    } else if (type == Long.class) {
      return SimpleType.LONG;
    }
    return type == Boolean.class ? SimpleType.BOOLEAN : SimpleType.STRING;
  }
}
