package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.tree.Node;
import org.jspecify.annotations.Nullable;

/** A type that is written like another, and made from a value of that one by the app's code. */
final class ConvertedShape extends WrappingShape {
  interface Conversion {
    @Nullable Object apply(Object value) throws ReflectiveOperationException;
  }

  private final Class<?> target;
  private final Conversion conversion;

  ConvertedShape(Shape inner, Class<?> target, Conversion conversion) {
    super(inner);
    this.target = target;
    this.conversion = conversion;
  }

  @Override
  @Nullable Object finish(Object value, Node node, Binder binder) {
    try {
      return binder.skipsAppCode() ? null : conversion.apply(value);
    } catch (ReflectiveOperationException | LinkageError e) {
      binder.thrown(node, target.getSimpleName(), e);
      return null;
    }
  }
}
