package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Node;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A shape that is written like another, and does something to each value of that one. */
abstract class WrappingShape extends Shape {
  private final Shape inner;

  WrappingShape(Shape inner) {
    super(inner.type());
    this.inner = inner;
  }

  /**
   * Returns the result for a value of the inner shape, or null if the binder has been told why not.
   */
  abstract @Nullable Object finish(Object value, Node node, Binder binder);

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
  public boolean takesArguments() {
    return inner.takesArguments();
  }

  @Override
  public List<Node> entriesAt(Node node) {
    return inner.entriesAt(node);
  }

  @Override
  public boolean isText() {
    return inner.isText();
  }

  @Override
  public boolean isSetAt(Node node) {
    return inner.isSetAt(node);
  }

  @Override
  @Nullable Object fromNode(Node node, Binder binder) {
    Object value = inner.fromNode(node, binder);
    return value == null ? null : finish(value, node, binder);
  }

  @Override
  @Nullable Object fromText(String text, Node where, Binder binder) {
    Object value = inner.fromText(text, where, binder);
    return value == null ? null : finish(value, where, binder);
  }

  @Override
  void declareSecrets(Key key, SecretKeys secrets, List<Class<?>> enclosing) {
    inner.declareSecrets(key, secrets, enclosing);
  }
}
