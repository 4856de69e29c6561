package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Names;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The children of a cell, in file order and found by name. A {@code LinkedHashMap} would need an
 * entry and a canonical string for each, which doubles the heap of a large file.
 */
class Cells {
  private static final int SCANNED = 12;

  private Cell[] cells = new Cell[4];
  private int size;

  /** Open addressing, once there are too many to scan. It is at most half full. */
  private Cell @Nullable [] table;

  int size() {
    return size;
  }

  Cell get(int position) {
    return cells[position];
  }

  /**
   * A plain name may fit two cells, as {@code M} fits {@code m} and {@code [M]}: the exact wins.
   */
  @Nullable Cell find(String name, int hash) {
    Cell[] buckets = table;
    Cell found = null;
    if (buckets == null) {
      for (int i = 0; i < size; i++) {
        found = cells[i].hash == hash ? better(cells[i], name, found) : found;
      }
      return found;
    }
    for (int i = bucket(hash, buckets); buckets[i] != null; i = (i + 1) & (buckets.length - 1)) {
      found = buckets[i].hash == hash ? better(buckets[i], name, found) : found;
    }
    return found;
  }

  private static @Nullable Cell better(Cell cell, String name, @Nullable Cell found) {
    return Names.same(cell.name, name) && (found == null || Names.isExact(cell.name))
        ? cell
        : found;
  }

  void add(Cell cell) {
    if (size == cells.length) {
      cells = Arrays.copyOf(cells, size * 2);
    }
    cells[size++] = cell;

    if (table != null && table.length >= size * 2) {
      insert(cell, table);
    } else if (size > SCANNED) {
      Cell[] buckets = new Cell[cells.length * 2];
      for (int i = 0; i < size; i++) {
        insert(cells[i], buckets);
      }
      table = buckets;
    }
  }

  /** Says whether these and the others are known to have their common names in one order. */
  boolean isVersionOf(@Nullable Cells other) {
    return false;
  }

  /** Returns the cells in order. It may leave out those that the others have too. */
  List<Cell> notIn(@Nullable Cells other) {
    return Arrays.asList(cells).subList(0, size);
  }

  private static void insert(Cell cell, Cell[] buckets) {
    int i = bucket(cell.hash, buckets);
    while (buckets[i] != null) {
      i = (i + 1) & (buckets.length - 1);
    }
    buckets[i] = cell;
  }

  /** Names such as key1, key2 have neighbouring hash codes, which would form long runs. */
  private static int bucket(int hash, Cell[] buckets) {
    return (hash * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(buckets.length - 1);
  }
}
