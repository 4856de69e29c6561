package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Node;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

  /** Returns a placeholder in a value that not even the deployment resolves, or null. */
  public @Nullable String unresolvedIn(Node node) {
    String first = node.unresolved();
    if (first == null || covers(node.key())) {
      return null;
    }
    // The expanded value has all that nothing resolves as it was written.
    return Stream.concat(
            Stream.of(first),
            Pattern.compile("\\$\\{[^}]*}")
                .matcher(String.valueOf(node.value()))
                .results()
                .map(MatchResult::group))
        .filter(one -> !covers(Key.of(one.replaceAll("^\\$\\{|}$", "").replace("__", ":"))))
        .findFirst()
        .orElse(null);
  }
}
