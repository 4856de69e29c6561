package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.tree.Node;

/** An element with constraints of its own, as in {@code List<@NotBlank String>}. */
final class CheckedShape extends WrappingShape {

  private final Constraints constraints;

  CheckedShape(Shape inner, Constraints constraints) {
    super(inner);
    this.constraints = constraints;
  }

  @Override
  Constraints constraints() {
    return constraints;
  }

  @Override
  Object finish(Object value, Node node, Binder binder) {
    constraints.check(value, node, binder);
    return value;
  }
}
