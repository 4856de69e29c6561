package dev.lamina.jmx;

import java.util.List;
import javax.management.openmbean.ArrayType;
import javax.management.openmbean.CompositeDataSupport;
import javax.management.openmbean.CompositeType;
import javax.management.openmbean.OpenDataException;
import javax.management.openmbean.OpenType;
import javax.management.openmbean.SimpleType;
import javax.management.openmbean.TabularData;
import javax.management.openmbean.TabularDataSupport;
import javax.management.openmbean.TabularType;
import org.jspecify.annotations.Nullable;

/** Makes JMX's own tables. It stands apart so that {@link Table} loads in a runtime without JMX. */
final class OpenTable {
  private OpenTable() {}

  /** The first column is the index. Of two rows with the same, the first is kept. */
  static TabularData of(
      String name, String[] titles, List<Class<?>> types, List<@Nullable Object[]> rows) {
    try {
      OpenType<?>[] openTypes = new OpenType<?>[types.size()];
      for (int i = 0; i < openTypes.length; i++) {
        openTypes[i] = openType(types.get(i));
      }
      CompositeType rowType = new CompositeType(name + "Row", name, titles, titles, openTypes);
      TabularData table =
          new TabularDataSupport(new TabularType(name, name, rowType, new String[] {titles[0]}));
      for (@Nullable Object[] row : rows) {
        if (!table.containsKey(new Object[] {row[0]})) {
          table.put(new CompositeDataSupport(rowType, titles, row));
        }
      }
      return table;
    } catch (OpenDataException e) {
      throw new IllegalStateException(e);
    }
  }

  private static OpenType<?> openType(Class<?> type) throws OpenDataException {
    if (type == String[].class) {
      return ArrayType.getArrayType(SimpleType.STRING);
    } else if (type == Integer.class) {
      return SimpleType.INTEGER;
    } else if (type == Long.class) {
      return SimpleType.LONG;
    }
    return type == Boolean.class ? SimpleType.BOOLEAN : SimpleType.STRING;
  }
}
