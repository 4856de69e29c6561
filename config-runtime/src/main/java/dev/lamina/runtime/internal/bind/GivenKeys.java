package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Node;
import java.util.List;

/** The keys and sections that arrive only at deployment, so that a check can't ask for them. */
public final class GivenKeys {
  public static final GivenKeys NONE = new GivenKeys(List.of());

  private final List<Key> keys;

  public GivenKeys(List<Key> keys) {
    this.keys = keys;
  }

  /** Says whether a key is one of them, or lies below one. */
  public boolean covers(Key key) {
    return keys.stream().anyMatch(key::startsWith);
  }

  boolean anyBelow(Key section) {
    return keys.stream().anyMatch(key -> key.depth() > section.depth() && key.startsWith(section));
  }

  /**
   * Says whether what a member will be bound from is not here yet. Blank text only holds its place.
   */
  boolean isAwaited(Shape shape, Node node) {
    String value = node.value();
    boolean isHere =
        shape.isSetAt(node) && !node.isEmptySection() && (value == null || !value.isBlank());
    boolean hasMembers = shape.inside().form() == Shape.Form.OBJECT;
    return !isHere && (covers(node.key()) || (!hasMembers && anyBelow(node.key())));
  }

  /**
   * Says whether the deployment sets a key whose placeholder nothing resolves, or what that names.
   */
  public boolean resolves(Node node) {
    String placeholder = node.unresolved();
    return placeholder != null
        && (covers(node.key())
            || covers(Key.of(placeholder.replaceAll("^\\$\\{|}$", "").replace("__", ":"))));
  }
}
