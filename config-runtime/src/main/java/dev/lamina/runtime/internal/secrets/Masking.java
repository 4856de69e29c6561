package dev.lamina.runtime.internal.secrets;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.KeyGraph;
import dev.lamina.runtime.internal.placeholders.Placeholder;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Links;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The one place that decides what of a value may be shown. Every output goes through it. */
public final class Masking {
  private static final int LONGEST_PLACEHOLDER_NAME = 256;
  private static final int MOST_DEFAULTS = 1000;
  private static final int LONGEST_SEARCHED_LIST = 4096;

  private Masking() {}

  /** Says whether values of this key are secret. A guess still spares some, such as true. */
  public static boolean isSecret(Node node) {
    return isSecret(node, null);
  }

  /** Says whether a value that this key has, had or was offered is secret as a whole. */
  public static boolean isSecret(Node node, @Nullable String value) {
    Node written = node.asWritten();
    return SecretKeys.of(node.snapshot()).isGuessed(written.key(), value)
        || isSecretBeyondName(written, value);
  }

  /** Says whether a value is secret for a reason other than its key's name, which may go away. */
  public static boolean isSecretBeyondName(Node node, @Nullable String value) {
    return isDeclared(node) || Neighbors.nameASecret(node, value) || isLinkedToSecret(node, value);
  }

  /** Says whether a secret source, {@code @Secret} or the {@code mask} option marks this key. */
  public static boolean isDeclared(Node node) {
    SecretKeys secrets = SecretKeys.of(node.snapshot());
    for (Key successor : secrets.successorsOf(node.key())) {
      if (node.snapshot().node(successor).isInSecretSource()) {
        return true;
      }
    }
    return node.isInSecretSource() || secrets.isDeclared(node.key());
  }

  static boolean isGuessed(Node node, @Nullable String value) {
    return SecretKeys.of(node.snapshot()).isGuessed(node.key(), value)
        || Neighbors.nameASecret(node, value);
  }

  private static boolean isLinkedToSecret(Node node, @Nullable String value) {
    boolean countsGuesses = value == null || !SecretNames.isTrivial(value);
    return SecretKeys.of(node.snapshot())
        .linksIn(node.snapshot(), countsGuesses)
        .leadsToSecret(node);
  }

  /** Returns all keys that a value is built from through placeholders. */
  public static Set<Key> sourcesOf(Node node) {
    return KeyGraph.reachable(
        List.of(node.key()), key -> Links.namesUsedBy(node.snapshot().node(key)));
  }

  /** Returns the value in effect as it may be shown. */
  public static @Nullable String shown(Node node) {
    String value = node.value();
    return value == null ? null : shown(node, value);
  }

  /** Returns any value that this key has, had or was offered, as it may be shown. */
  public static String shown(Node node, String value) {
    return isSecret(node, value) || hasSecretDefault(node, value)
        ? Credentials.MASK
        : Credentials.maskInValue(value);
  }

  /** A shadowed value is shown unexpanded, and {@code ${DB_PASSWORD:hunter2}} holds a secret. */
  private static boolean hasSecretDefault(Node node, String value) {
    int defaults = 0;
    for (int start = value.indexOf("${"); start >= 0; start = value.indexOf("${", start + 2)) {
      // Only the start of each is read, since nested ones would take quadratic time.
      String head =
          value.substring(start, Math.min(value.length(), start + LONGEST_PLACEHOLDER_NAME));
      int end = Placeholder.end(head, 0);
      String body = head.substring(2, end < 0 ? head.length() : end);
      Placeholder placeholder = Placeholder.of(body, true);
      String name = placeholder.name();
      String word = placeholder.word();
      if (word.isEmpty() && placeholder.operator().isEmpty() && body.indexOf(':') > 0) {
        // Whether ${password:word} is a key or has a default depends on the tree.
        name = body.substring(0, body.indexOf(':'));
        word = body.substring(name.length() + 1);
      }
      if (!word.isEmpty()
          && (++defaults > MOST_DEFAULTS
              || isSecret(node.snapshot().node(Key.of(name.replace("__", ":"))), word))) {
        return true;
      }
    }
    return false;
  }

  /** Says whether any part of a whole value of this key is secret. */
  public static boolean holdsSecret(Node node, String value) {
    return isSecret(node, value) || !shown(node, value).equals(value);
  }

  /** As {@link #holdsSecret}, but by the value and its neighbors alone, not by this key. */
  public static boolean holdsSecretBeyondName(Node node, String value) {
    return Neighbors.nameASecret(node, value)
        || hasSecretDefault(node, value)
        || !Credentials.maskInValue(value).equals(value);
  }

  /**
   * As {@link #holdsSecret}, for a text that may be only a part of the key's value, such as one
   * item of it.
   */
  public static boolean hides(Node node, String text) {
    return holdsSecret(node, text) || isPartOfHidden(node, text);
  }

  /** Returns a value in quotes for a message, or words that stand for it. */
  public static String quoted(Node node, String value) {
    if (isSecret(node, value)) {
      return "the secret value";
    }
    return isPartOfHidden(node, value)
        ? "an item of the value"
        : '"' + SafeText.brief(shown(node, value)) + '"';
  }

  /**
   * Cut at a comma, a URL no longer looks like one, and its password would not be recognized. A
   * long list counts as hidden unread, since this is asked for each of its items.
   */
  private static boolean isPartOfHidden(Node node, String part) {
    String whole = node.value();
    return whole != null
        && !whole.equals(part)
        && (whole.length() > LONGEST_SEARCHED_LIST
            || (whole.contains(part) && holdsSecret(node, whole)));
  }

  /** Keeps the secrets that some keys had before a change, since the app may still quote them. */
  public static void remember(Snapshot before, Set<Key> changed) {
    SecretKeys.of(before).values().remember(before, changed);
  }

  /** Masks the secrets in what the app's code said of a section, which it may have refused. */
  public static String scrub(Node section, String message) {
    SecretKeys secrets = SecretKeys.of(section.snapshot());
    List<Snapshot> versions = new ArrayList<>(List.of(section.snapshot()));
    Snapshot inEffect = secrets.inEffect();
    if (inEffect != null) {
      versions.add(inEffect);
    }
    return secrets.values().scrub(message, versions, section.key().isRoot() ? null : section);
  }

  /** Says whether a text that the app has made holds any secret that a version has. */
  public static boolean quotesSecret(String text, Snapshot version) {
    return !SecretKeys.of(version).values().scrub(text, List.of(version), null).equals(text);
  }

  /** Masks the secrets in what a listener said, which is given old values of any age. */
  public static String scrub(String message, Snapshot... versions) {
    SecretValues values = SecretKeys.of(versions[0]).values();
    return values.hasForgotten()
        ? "(its message is left out, since it may quote an old secret)"
        : values.scrub(message, List.of(versions), null);
  }
}
