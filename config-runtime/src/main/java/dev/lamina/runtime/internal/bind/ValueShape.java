package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** A type that is written as one piece of text. */
final class ValueShape extends Shape {
  /** Null for the built-in types. */
  private final @Nullable TextFactory factory;

  ValueShape(Class<?> type, @Nullable TextFactory factory) {
    super(type);
    this.factory = factory;
  }

  @Override
  public Form form() {
    return Form.VALUE;
  }

  @Override
  public boolean isSetAt(Node node) {
    return node.value() != null || node.isList();
  }

  @Override
  @Nullable Object fromNode(Node node, Binder binder) {
    String value = node.value();
    if (value == null) {
      binder.error(node, "is a list, but a single value is needed; write one");
      return null;
    }
    return fromValue(value, node, binder);
  }

  @Override
  @Nullable Object fromText(String text, Node where, Binder binder) {
    if (factory != null) {
      return binder.skipsAppCode() ? null : make(factory, text, where, binder);
    } else if (!binder.runsAppCode()
        && type().isEnum()
        && hasConstant(text.strip())
        && binder.skipsAppCode()) {
      return null;
    }
    try {
      return Scalars.convert(type(), text);
    } catch (IllegalArgumentException e) {
      // A remedy such as "write 30s" or "did you mean" gives the value away.
      binder.reject(where, text, Masking.hides(where, text) ? notValid() : Binder.reason(e));
      return null;
    }
  }

  /** Asks the fields, since asking for the constants would initialize the enum. */
  private boolean hasConstant(String name) {
    for (Field field : type().getDeclaredFields()) {
      if (field.isEnumConstant() && Names.same(field.getName(), name)) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Object make(TextFactory maker, String text, Node where, Binder binder) {
    String reason = "its conversion gave null";
    try {
      Object value = maker.make(text.strip());
      if (value != null) {
        return value;
      }
    } catch (Exception | LinkageError | AssertionError e) {
      reason = SafeText.brief(Masking.scrub(where, Binder.reason(e)));
    }
    binder.reject(
        where,
        text,
        Masking.hides(where, text)
            ? notValid()
            : "is not a valid " + type().getSimpleName() + "; " + reason);
    return null;
  }

  private String notValid() {
    return "is not a valid " + type().getSimpleName() + "; correct it";
  }
}
