package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.placeholders.Expander;
import dev.lamina.runtime.internal.placeholders.Placeholder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which keys of one layer stand for the same text as another name, going by how they are written.
 * {@link Links} needs this beside the expansions, which know only the values in effect, and a
 * variable only by the name in the placeholder.
 */
public final class LayerLinks {
  /** Each default within a default is read anew, so a long chain would take quadratic time. */
  private static final int MOST_NESTED_DEFAULTS = 16;

  private final Map<Key, List<Key>> copiesByName = new HashMap<>();
  private final Map<Key, List<Key>> keysByVariable = new HashMap<>();

  LayerLinks(Layer layer) {
    for (Map.Entry<Key, Layer.Substitution> built : layer.substitutions.entrySet()) {
      for (Key name : built.getValue().isCopy() ? built.getValue().names() : List.<Key>of()) {
        link(copiesByName, name, built.getKey());
      }
    }
    if (layer.kind() == Layer.Kind.FILE) {
      layer.templates.forEach(key -> layer.entries(key).forEach(this::add));
    } else if (layer.kind() != Layer.Kind.STORE && layer.kind() != Layer.Kind.OVERRIDES) {
      // Lamina takes the app's own values as literal, but the app's framework expands them.
      layer.entries().forEach(this::add);
    }
  }

  private void add(LayerEntry entry) {
    Key variable = variableAt(entry.source());
    if (variable != null) {
      link(keysByVariable, variable, entry.key());
    }
    for (Key name : namesCopiedBy(entry)) {
      link(copiesByName, name, entry.key());
    }
  }

  /** Returns the names from which an entry may take its whole value. */
  public static List<Key> namesCopiedBy(LayerEntry entry) {
    List<Key> names = new ArrayList<>(0);
    String text = entry.value() == null ? "" : entry.value();
    for (int depth = 0; depth < MOST_NESTED_DEFAULTS && Placeholder.isWhole(text); depth++) {
      String body = text.substring(2, text.length() - 1);
      Placeholder placeholder = Placeholder.of(body, true);
      // Whether ${db:pass} is a key or has a default depends on the tree.
      for (String name : List.of(body, placeholder.name(), placeholder.firstWord())) {
        if (name.length() <= Expander.LONGEST_NAME) {
          names.add(keyOf(name));
        }
      }
      text = placeholder.word();
    }
    return names;
  }

  private static void link(Map<Key, List<Key>> links, Key from, Key to) {
    links.computeIfAbsent(from, any -> new ArrayList<>(1)).add(to);
  }

  private static Key keyOf(String name) {
    return Key.of(name.replace("__", ":"));
  }

  /** Returns what a placeholder calls the variable of an origin, or null for any other origin. */
  static @Nullable Key variableAt(@Nullable String origin) {
    int at = origin == null ? -1 : origin.lastIndexOf(LayerEntry.VARIABLE);
    return origin == null || at < 0
        ? null
        : keyOf(origin.substring(at + LayerEntry.VARIABLE.length()));
  }

  /** Returns the keys whose whole value in this layer is a placeholder for a name. */
  List<Key> copiesOf(Key name) {
    return copiesByName.getOrDefault(name, List.of());
  }

  /** Returns the keys that a variable sets, as {@code APP_PORT} does {@code port} with a prefix. */
  List<Key> keysSetBy(Key variable) {
    return keysByVariable.getOrDefault(variable, List.of());
  }
}
