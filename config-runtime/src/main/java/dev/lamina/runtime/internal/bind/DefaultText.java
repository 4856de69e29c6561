package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Masking;
import dev.lamina.runtime.internal.tree.Node;

/** Expands the placeholders of a {@code @Default}. */
final class DefaultText {
  private DefaultText() {}

  static String expand(String text, Node node) {
    // A default is in no layer, so the tree can't know that this key's value is built from a
    // secret.
    if (namesSecret(text, node)) {
      node.snapshot().rules().secrets().declare(node.key());
    }
    return node.snapshot().expand(text, node.key());
  }

  /** Any colon may end the name, since a colon also starts a placeholder's own default. */
  private static boolean namesSecret(String text, Node node) {
    for (int start = text.indexOf("${"); start >= 0; start = text.indexOf("${", start + 2)) {
      int close = text.indexOf('}', start);
      for (int end = start + 3; end <= close; end++) {
        if ((end == close || text.charAt(end) == ':')
            && Masking.isSecret(node.snapshot().node(Key.of(text.substring(start + 2, end))))) {
          return true;
        }
      }
    }
    return false;
  }
}
