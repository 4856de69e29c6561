package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.placeholders.Placeholder;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.HashSet;
import java.util.Set;

/**
 * Expands the placeholders of a {@code @Default}. A default is in no layer, so the tree knows
 * neither when it changes nor whether it is built from a secret. Both are noted here.
 */
final class DefaultText {
  private DefaultText() {}

  /** Where a secret's default is just {@code ${other}}, that other key holds the secret too. */
  static void declareSourceOfSecret(String text, SecretKeys secrets) {
    if (Placeholder.isWhole(text)) {
      secrets.declare(Placeholder.keyNamedBy(text));
    }
  }

  static String expand(String text, Node node, Binder binder) {
    Snapshot snapshot = node.snapshot();
    Set<Key> inputs = new HashSet<>();
    String expanded = snapshot.expand(text, node.key(), inputs);
    for (Key input : inputs) {
      binder.noteDefaultInput(input, node.key());
      if (Masking.isSecret(snapshot.node(input))) {
        SecretKeys.of(snapshot).declare(node.key());
      }
    }
    return expanded;
  }
}
