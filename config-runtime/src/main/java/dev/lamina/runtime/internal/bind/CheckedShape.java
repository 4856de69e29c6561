package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An element with constraints of its own, as in {@code List<@NotBlank String>}. */
final class CheckedShape extends Shape {
  private final Shape inner;
  private final Constraints constraints;

  CheckedShape(Shape inner, Constraints constraints) {
    super(inner.type());
    this.inner = inner;
    this.constraints = constraints;
  }

  static Shape of(Shape inner, Annotation[] annotations) {
    return new CheckedShape(inner, new Constraints(annotations));
  }

  @Override
  @Nullable String foreignConstraint() {
    return constraints.foreign;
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
    return checked(inner.fromNode(node, binder), node, binder);
  }

  @Override
  @Nullable Object fromText(String text, Node where, Binder binder) {
    return checked(inner.fromText(text, where, binder), where, binder);
  }

  private @Nullable Object checked(@Nullable Object value, Node node, Binder binder) {
    if (value != null) {
      constraints.check(value, node, binder);
    }
    return value;
  }

  @Override
  void declareSecrets(Key key, SecretKeys secrets, List<Class<?>> enclosing) {
    inner.declareSecrets(key, secrets, enclosing);
  }
}
