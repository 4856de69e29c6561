package dev.lamina.runtime.internal.secrets;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Guesses for a value whose name is written beside it: {@code {name: db.password, value: x}}, or
 * the arguments {@code [--password, x]}.
 */
final class Neighbors {
  private static final int LONGEST_NAME = 256;

  private Neighbors() {}

  static boolean nameASecret(Node node, @Nullable String value) {
    Key key = node.key();
    return !key.isRoot()
        && (value == null || !SecretNames.isTrivial(value))
        && (isValueOfSecretName(node, value) || followsSecretFlag(node, value))
        && SecretKeys.of(node.snapshot()).allowsGuess(key);
  }

  private static boolean isValueOfSecretName(Node node, @Nullable String value) {
    for (Key holder = node.key(); !holder.isRoot(); holder = holder.parent()) {
      if (holder.name().equalsIgnoreCase("value") || holder.name().equalsIgnoreCase("values")) {
        List<String> names = textsOf(node, holder.parent().resolve("name"));
        names.addAll(textsOf(node, holder.parent().resolve("key")));
        SecretKeys secrets = SecretKeys.of(node.snapshot());
        for (String name : names) {
          Key named = Key.of(name.replace("__", ":"));
          if (secrets.isGuessed(named, value) || secrets.isDeclared(named)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static boolean followsSecretFlag(Node node, @Nullable String value) {
    int index = Names.index(node.key().name());
    if (index < 1 || (value != null && value.startsWith("--"))) {
      return false;
    }
    for (String flag : textsOf(node, node.key().parent().resolve(Integer.toString(index - 1)))) {
      if (flag.startsWith("-") && flag.indexOf('=') < 0 && SecretNames.isSecret(flag, value)) {
        return true;
      }
    }
    return false;
  }

  /** Returns every layer's text, since a shadowed value stands beside a shadowed name. */
  private static List<String> textsOf(Node node, Key key) {
    Node neighbor = node.snapshot().node(key);
    List<String> texts = new ArrayList<>();
    add(texts, neighbor.value());
    for (LayerEntry entry : neighbor.entries()) {
      add(texts, entry.value());
    }
    return texts;
  }

  private static void add(List<String> texts, @Nullable String text) {
    if (text != null && text.length() <= LONGEST_NAME && !texts.contains(text.strip())) {
      texts.add(text.strip());
    }
  }
}
