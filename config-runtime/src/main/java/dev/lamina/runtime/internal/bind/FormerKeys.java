package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Node;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code @Formerly} means for a member. */
final class FormerKeys {
  private FormerKeys() {}

  /** Returns the node of a member, with what the layers have under its former keys. */
  static Node merge(Member member, Node section) {
    declare(member, section.key(), SecretKeys.of(section.snapshot()));
    Node own = section.at(member.key());
    Node merged = own;
    for (Key key : member.formerKeys()) {
      Node former = section.at(key);
      // A null in a higher layer removes the value, under whichever name it is written.
      if (isInUse(member.shape(), former, own.key()) || !former.entries().isEmpty()) {
        merged = merged.withFormer(former);
      }
    }
    return merged;
  }

  static void declare(Member member, Key section, SecretKeys secrets) {
    for (Key former : member.formerKeys()) {
      boolean hasKeysBelow = member.shape().inside().form() != Shape.Form.VALUE;
      // Both hold the same value, so whichever is secret makes the other so.
      secrets.rename(section, former, member.key(), hasKeysBelow);
      secrets.rename(section, member.key(), former, hasKeysBelow);
    }
  }

  static void warnOfThoseInUse(Member member, Node section, Binder binder) {
    Key own = section.key().append(member.key());
    for (Key key : member.formerKeys()) {
      Node former = section.at(key);
      if (isInUse(member.shape(), former, own)) {
        binder.doubt(
            former, "has been renamed, and still works; write " + SafeText.brief(own.toString()));
      }
    }
  }

  private static boolean isInUse(Shape shape, Node former, Key own) {
    if (!shape.isSetAt(former)) {
      return false;
    } else if (!own.startsWith(former.key()) || former.value() != null) {
      return true;
    }
    // Where "db" has become "db:main", that and its neighbours make "db" exist.
    List<Member> members = shape.inside().members();
    return members.isEmpty()
        ? former.children().stream().anyMatch(child -> !own.startsWith(child.key()))
        : members.stream().anyMatch(member -> member.shape().isSetAt(member.nodeIn(former)));
  }

  /**
   * Returns the node from which a member takes what a key is meant to set, or null if the key is
   * none of the member's.
   *
   * @param key relative to the section, by the present names or by former ones
   */
  static @Nullable Node nodeFor(Member member, Node section, Key key) {
    for (Key name : member.keys()) {
      if (key.startsWith(name)) {
        return nodeBelow(member.shape(), member.nodeIn(section), key.without(name.depth()));
      }
    }
    return null;
  }

  private static Node nodeBelow(Shape shape, Node node, Key key) {
    Shape element = shape.inside().element();
    if (element != null && !key.isRoot()) {
      return nodeBelow(element, node.at(key.prefix(1)), key.without(1));
    }
    for (Member member : key.isRoot() ? List.<Member>of() : shape.inside().members()) {
      Node found = nodeFor(member, node, key);
      if (found != null) {
        return found;
      }
    }
    return node.at(key);
  }
}
