package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one layer says of a key.
 *
 * @param value expanded if it is in effect, and null for a list or a removal
 * @param items the length of a list, or -1
 */
public record LayerWord(
    Layer.Kind kind, boolean isWinner, @Nullable String value, int items, String source, int line) {
  /** Returns those of all layers, highest first. */
  public static List<LayerWord> allOn(Node node) {
    List<LayerWord> words = new ArrayList<>();
    for (int i = node.cells.length - 1; i >= 0; i--) {
      Layer layer = node.snapshot.layers[i];
      Cell cell = node.cells[i];
      if (cell != null && cell.isEntry()) {
        boolean isWinner = i == node.winner;
        int items = cell.is(Cell.LIST) ? cell.childCount() : -1;
        words.add(
            new LayerWord(
                layer.kind(),
                isWinner,
                isWinner ? node.value() : cell.value,
                items,
                layer.sourceOf(cell),
                cell.line));
      } else if (i == node.floor && i > 0 && node.lowestLayer(0) >= 0 && node.lowestLayer(0) < i) {
        Cell removal = removalAbove(node, i);
        if (removal != null) {
          words.add(
              new LayerWord(layer.kind(), false, null, -1, layer.sourceOf(removal), removal.line));
        }
      }
    }
    return words;
  }

  /** Finds the null or the list, further up the tree, that cut off the lower layers. */
  private static @Nullable Cell removalAbove(Node node, int layer) {
    for (Key key = node.key().parent(); !key.isRoot(); key = key.parent()) {
      Cell cell = node.snapshot.node(key).cells[layer];
      if (cell != null && cell.isEntry()) {
        return cell;
      }
    }
    return null;
  }
}
