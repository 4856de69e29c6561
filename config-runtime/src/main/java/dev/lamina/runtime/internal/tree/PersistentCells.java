package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.PersistentMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The children of a cell in a layer that changes one key at a time, as the overrides do. */
final class PersistentCells extends Cells {
  static final PersistentCells NONE = new PersistentCells(new PersistentMap<>());

  private final PersistentMap<Key, Cell> byName;

  /** Made when first asked for, which an override does not do. */
  private volatile @Nullable List<Cell> inOrder;

  private PersistentCells(PersistentMap<Key, Cell> byName) {
    this.byName = byName;
  }

  @Override
  int size() {
    return byName.size();
  }

  @Override
  Cell get(int position) {
    List<Cell> known = inOrder;
    if (known == null) {
      known = byName.values();
      inOrder = known;
    }
    return known.get(position);
  }

  @Override
  @Nullable Cell find(String name, int hash) {
    return byName.get(keyOf(name, hash));
  }

  @Override
  void add(Cell cell) {
    throw new UnsupportedOperationException();
  }

  PersistentCells with(Cell cell) {
    return new PersistentCells(byName.with(keyOf(cell.name, cell.hash), cell));
  }

  PersistentCells without(String name, int hash) {
    return new PersistentCells(byName.without(keyOf(name, hash)));
  }

  @Override
  boolean isVersionOf(@Nullable Cells other) {
    return other instanceof PersistentCells;
  }

  @Override
  List<Cell> notIn(@Nullable Cells other) {
    return other instanceof PersistentCells version
        ? byName.valuesNotIn(version.byName)
        : byName.values();
  }

  private static Key keyOf(String name, int hash) {
    return new Key(Key.ROOT, name, hash, Key.LEVEL);
  }
}
