package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.text.Credentials;
import dev.lamina.runtime.internal.text.Inert;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The one place that decides what of a value may be shown. Every output goes through it. */
public final class Masking {
  private Masking() {}

  /** Says whether all values of this key, in every layer, are secret. */
  public static boolean isSecret(Node node) {
    if (isSecretItself(node)) {
      return true;
    }
    if (node.snapshot.expansions.containsKey(node.key())) {
      Set<Key> related = reachable(node, true);
      related.addAll(reachable(node, false));
      for (Key key : related) {
        if (isSecretItself(node.snapshot.node(key))) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isSecretItself(Node node) {
    for (Cell cell : node.cells) {
      if (cell != null && cell.is(Cell.SECRET)) {
        return true;
      }
    }
    return node.snapshot.rules.secrets().matches(node.key());
  }

  /** Follows placeholders to what a value is built from, or else to the keys that copy it whole. */
  private static Set<Key> reachable(Node start, boolean toSources) {
    Set<Key> seen = new HashSet<>();
    Deque<Key> open = new ArrayDeque<>(List.of(start.key()));
    while (!open.isEmpty()) {
      Expansion expansion = start.snapshot.expansions.get(open.pop());
      if (expansion != null) {
        for (Key next : toSources ? expansion.references : expansion.copiedTo) {
          if (seen.add(next)) {
            open.push(next);
          }
        }
      }
    }
    return seen;
  }

  /** Returns all keys that a value is built from through placeholders. */
  public static Set<Key> sourcesOf(Node node) {
    return node.isTemplate() ? reachable(node, true) : Set.of();
  }

  /** Returns the value in effect as it may be shown. */
  public static @Nullable String shown(Node node) {
    String value = node.value();
    return value == null ? null : shown(node, value);
  }

  /** Returns any value that this key has, had or was offered, as it may be shown. */
  public static String shown(Node node, String value) {
    return isSecret(node) || hasSecretDefault(node, value)
        ? Credentials.MASK
        : Credentials.maskInside(value);
  }

  /** A shadowed value is shown unexpanded, and {@code ${DB_PASSWORD:hunter2}} holds a secret. */
  private static boolean hasSecretDefault(Node node, String value) {
    for (int start = value.indexOf("${"); start >= 0; start = value.indexOf("${", start + 2)) {
      int end = Placeholder.end(value, start);
      if (end < 0) {
        return false;
      }
      Placeholder placeholder = Placeholder.of(value.substring(start + 2, end), true);
      Key named = Key.of(Inert.brief(placeholder.name()).replace("__", ":"));
      if (!placeholder.word().isEmpty() && isSecret(node.snapshot.node(named))) {
        return true;
      }
    }
    return false;
  }

  /** Says whether any part of a value of this key must be hidden. */
  public static boolean hides(Node node, String value) {
    return isSecret(node) || isPartOfHidden(node, value) || !shown(node, value).equals(value);
  }

  /** Returns a value in quotes for a message, or words that stand for it. */
  public static String quoted(Node node, String value) {
    if (isSecret(node)) {
      return "the secret value";
    }
    return isPartOfHidden(node, value)
        ? "an item of the value"
        : '"' + Inert.brief(shown(node, value)) + '"';
  }

  /** Cut at a comma, a URL no longer looks like one, and its password would not be recognized. */
  private static boolean isPartOfHidden(Node node, String part) {
    String whole = node.value();
    return whole != null
        && !whole.equals(part)
        && whole.contains(part)
        && !Credentials.maskInside(whole).equals(whole);
  }

  /** Masks, in a message from the app's code, every secret at or below a key. */
  public static String scrub(Node section, String message) {
    List<String> secrets = new ArrayList<>();
    collectSecrets(section, secrets);
    return scrub(secrets, section.key().isRoot() ? 4 : 1, message);
  }

  /** Masks, in a message from the app's code, every secret of these versions of the tree. */
  public static String scrub(String message, Snapshot... versions) {
    List<String> secrets = new ArrayList<>();
    for (Snapshot version : versions) {
      collectSecrets(version.root(), secrets);
    }
    return scrub(secrets, 4, message);
  }

  private static String scrub(List<String> secrets, int shortest, String message) {
    secrets.sort(Comparator.comparingInt(String::length).reversed());
    for (String secret : secrets) {
      // Across the whole tree, some secret "1" would be found in every message.
      boolean counts = secret.length() >= shortest;
      message = counts ? message.replace(secret, Credentials.MASK) : message;
    }
    return Credentials.maskInside(message);
  }

  private static void collectSecrets(Node node, List<String> secrets) {
    String value = node.value();
    if (value != null && isSecret(node)) {
      secrets.add(value.strip());
      for (String item : value.split(",", -1)) {
        secrets.add(item.strip());
      }
    }
    for (Node child : node.children()) {
      collectSecrets(child, secrets);
    }
  }
}
