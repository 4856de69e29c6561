package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Node;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A type that is written like another, and made from a value of that one by the app's code. */
final class ConvertedShape extends Shape {
  interface Conversion {
    @Nullable Object apply(Object value) throws ReflectiveOperationException;
  }

  private final Shape inner;
  private final Class<?> target;
  private final Conversion conversion;

  ConvertedShape(Shape inner, Class<?> target, Conversion conversion) {
    super(inner.type());
    this.inner = inner;
    this.target = target;
    this.conversion = conversion;
  }

  @Override
  public Form form() {
    return inner.form();
  }

  @Override
  public @Nullable Shape element() {
    return inner.element();
  }

  @Override
  public List<Member> members() {
    return inner.members();
  }

  @Override
  public Map<String, Shape> subtypes() {
    return inner.subtypes();
  }

  @Override
  public boolean isText() {
    return inner.isText();
  }

  @Override
  boolean isSetAt(Node node) {
    return inner.isSetAt(node);
  }

  @Override
  @Nullable Object fromNode(Node node, Binder binder) {
    return converted(inner.fromNode(node, binder), node, binder);
  }

  @Override
  @Nullable Object fromText(String text, Node where, Binder binder) {
    return converted(inner.fromText(text, where, binder), where, binder);
  }

  private @Nullable Object converted(@Nullable Object value, Node node, Binder binder) {
    try {
      return value == null || binder.skipsAppCode() ? null : conversion.apply(value);
    } catch (ReflectiveOperationException | LinkageError e) {
      binder.thrown(node, target.getSimpleName(), e);
      return null;
    }
  }

  @Override
  void declareSecrets(Key key, SecretKeys secrets, List<Class<?>> enclosing) {
    inner.declareSecrets(key, secrets, enclosing);
  }
}
