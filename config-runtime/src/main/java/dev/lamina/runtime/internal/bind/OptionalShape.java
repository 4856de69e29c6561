package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.tree.Node;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** An optional. Empty text makes it empty, unless it holds text. */
final class OptionalShape extends Shape {
  private final Shape element;

  OptionalShape(Class<?> type, Shape element) {
    super(type);
    this.element = element;
  }

  static Shape ofPrimitive(Class<?> type) {
    Class<?> number =
        type == OptionalInt.class
            ? int.class
            : type == OptionalLong.class ? long.class : double.class;
    return new OptionalShape(type, new ValueShape(number, null));
  }

  @Override
  public Form form() {
    return Form.OPTIONAL;
  }

  @Override
  public Shape element() {
    return element;
  }

  @Override
  public boolean isSetAt(Node node) {
    return element.isSetAt(node);
  }

  @Override
  Object fromNode(Node node, Binder binder) {
    String value = node.value();
    boolean isBlank = value != null && meansNothing(value) && !node.hasChildren();
    return wrap(isBlank ? null : element.fromNode(node, binder));
  }

  @Override
  Object fromText(String text, Node where, Binder binder) {
    return wrap(meansNothing(text) ? null : element.fromText(text, where, binder));
  }

  private boolean meansNothing(String text) {
    return text.isBlank() && element.type() != String.class;
  }

  @Override
  Object whenMissing(Node node, Binder binder) {
    return wrap(null);
  }

  private Object wrap(@Nullable Object value) {
    if (type() == Optional.class) {
      return Optional.ofNullable(value);
    } else if (type() == OptionalInt.class) {
      return value == null ? OptionalInt.empty() : OptionalInt.of((int) value);
    } else if (type() == OptionalLong.class) {
      return value == null ? OptionalLong.empty() : OptionalLong.of((long) value);
    }
    return value == null ? OptionalDouble.empty() : OptionalDouble.of((double) value);
  }

  /** Returns what an optional holds, and any other value as it is. */
  static @Nullable Object unwrap(@Nullable Object value) {
    if (value instanceof Optional<?> optional) {
      return optional.orElse(null);
    } else if (value instanceof OptionalInt number) {
      return number.isPresent() ? (Object) number.getAsInt() : null;
    } else if (value instanceof OptionalLong number) {
      return number.isPresent() ? (Object) number.getAsLong() : null;
    } else if (value instanceof OptionalDouble number) {
      return number.isPresent() ? (Object) number.getAsDouble() : null;
    }
    return value;
  }
}
