package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import org.jspecify.annotations.Nullable;

/**
 * Makes layers of literal values that differ from an earlier one in a single entry. Only the path
 * to that entry is copied.
 */
public final class EditedLayers {
  private EditedLayers() {}

  /** Returns the start of such a series. */
  public static Layer empty(String name, Layer.Kind kind) {
    return new Layer(name, kind);
  }

  /** Returns the layer with an entry added or replaced. Keys below it stay. */
  public static Layer with(Layer layer, LayerEntry entry) {
    return edit(layer, entry.key(), entry);
  }

  /** Returns the layer without its entry for exactly this key. Keys below it stay. */
  public static Layer without(Layer layer, Key key) {
    return edit(layer, key, null);
  }

  private static Layer edit(Layer layer, Key key, @Nullable LayerEntry entry) {
    Layer edited = new Layer(layer.name(), layer.kind());
    edited.size = layer.size;
    edited.root.children = edit(layer.root, key.steps(), 0, entry, edited);
    return edited;
  }

  private static PersistentCells edit(
      @Nullable Cell parent, Key[] path, int depth, @Nullable LayerEntry entry, Layer edited) {
    PersistentCells siblings = childrenOf(parent);
    Key step = path[depth];
    Cell old = siblings.find(step.name(), step.nameHash);
    boolean isLast = depth == path.length - 1;
    Cell cell;
    if (old == null || (isLast && entry != null)) {
      cell = new Cell(step.name(), step.nameHash, step.joint, 0);
      cell.place = entry == null ? null : entry.source();
    } else {
      cell = old.copy();
    }
    if (isLast) {
      edited.size += (entry == null ? 0 : 1) - (old != null && old.isEntry() ? 1 : 0);
      cell.children = childrenOf(old);
      cell.value = entry == null ? null : entry.value();
      cell.flags = entry == null ? 0 : flagsOf(entry);
    } else {
      cell.children = edit(old, path, depth + 1, entry, edited);
    }
    return cell.isEntry() || cell.childCount() > 0
        ? siblings.with(cell)
        : siblings.without(cell.name, cell.hash);
  }

  private static PersistentCells childrenOf(@Nullable Cell cell) {
    return cell == null || cell.children == null
        ? PersistentCells.NONE
        : (PersistentCells) cell.children;
  }

  private static byte flagsOf(LayerEntry entry) {
    int kind = entry.value() != null ? 0 : entry.isList() ? Cell.LIST : Cell.REMOVES;
    return (byte) (kind | (entry.isSecret() ? Cell.SECRET : 0));
  }
}
