package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.tree.Node;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code Object}: text, a list or a map, as the tree has it. */
final class AnyShape extends Shape {
  AnyShape() {
    super(Object.class);
  }

  @Override
  public Form form() {
    return Form.ANYTHING;
  }

  @Override
  @Nullable Object fromNode(Node node, Binder binder) {
    String value = node.value();
    if (value != null && !node.hasChildren()) {
      return fromValue(value, node, binder);
    }
    Shape shape =
        node.isList() ? new ListShape(List.class, this) : new MapShape(Map.class, this, this);
    return shape.fromNode(node, binder);
  }

  @Override
  Object fromText(String text, Node where, Binder binder) {
    return text;
  }
}
