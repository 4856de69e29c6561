package dev.lamina.runtime.internal.secrets;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.net.URLDecoder;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The texts that a message from the app's code must not quote: the secrets of every layer, those
 * inside values, and those that keys had before. Each is kept as its start and its length.
 */
final class SecretValues {
  static final int MOST_FORMER = 10_000;
  private static final int KEPT_CHARS = 64;
  private static final int LONGEST_MESSAGE = 2000;

  /** Across the whole tree, a shorter secret would be found inside the words of every message. */
  private static final int SHORTEST_IN_WORD = 4;

  /** Many messages may come from one version, and walking a large tree is slow. */
  private final Map<Snapshot, Map<String, Integer>> byVersion = new WeakHashMap<>();

  private final Map<String, Integer> former = new LinkedHashMap<>();
  private final Map<String, Integer> ofLocations = new HashMap<>();
  private boolean hasForgotten;

  /** It is set without the lock, so that an initializing class never waits for a walk. */
  private volatile boolean hasNewKeys;

  SecretValues(List<String> locations) {
    locations.forEach(location -> addParts(location, ofLocations));
  }

  void keysChanged() {
    hasNewKeys = true;
  }

  /** Keeps the secrets among the old values of some keys. */
  synchronized void remember(Snapshot before, Set<Key> keys) {
    for (Key key : keys) {
      Node node = before.node(key);
      collect(node, node.value(), former);
    }
    for (Iterator<String> oldest = former.keySet().iterator(); former.size() > MOST_FORMER; ) {
      oldest.next();
      oldest.remove();
      hasForgotten = true;
    }
  }

  synchronized boolean hasForgotten() {
    return hasForgotten;
  }

  /**
   * Masks a message, and cuts it if it is long.
   *
   * @param subject the section that the message is about, whose secrets count however short
   */
  synchronized String scrub(String message, List<Snapshot> versions, @Nullable Node subject) {
    if (hasNewKeys) {
      hasNewKeys = false;
      byVersion.clear();
    }
    // A secret that starts before the cut must still be found.
    String searched =
        message.substring(0, Math.min(message.length(), LONGEST_MESSAGE + KEPT_CHARS));
    BitSet hidden = Credentials.find(message);
    mark(searched, ofLocations, SHORTEST_IN_WORD, hidden);
    mark(searched, former, SHORTEST_IN_WORD, hidden);
    for (Snapshot version : versions) {
      Map<String, Integer> secrets = byVersion.computeIfAbsent(version, all -> below(all.root()));
      mark(searched, secrets, SHORTEST_IN_WORD, hidden);
    }
    if (subject != null) {
      mark(searched, below(subject), 1, hidden);
    }
    return message.length() <= LONGEST_MESSAGE
        ? Credentials.masked(message, hidden)
        : Credentials.masked(message.substring(0, LONGEST_MESSAGE), hidden) + "...";
  }

  private static void mark(
      String message, Map<String, Integer> secrets, int shortestInWord, BitSet hidden) {
    secrets.forEach(
        (start, length) -> {
          for (int at = message.indexOf(start); at >= 0; at = message.indexOf(start, at + 1)) {
            if (length >= shortestInWord
                || !(isInWord(message, at - 1) || isInWord(message, at + length))) {
              hidden.set(at, at + length);
            }
          }
        });
  }

  private static boolean isInWord(String text, int index) {
    return index >= 0 && index < text.length() && Character.isLetterOrDigit(text.charAt(index));
  }

  private static Map<String, Integer> below(Node section) {
    Map<String, Integer> secrets = new HashMap<>();
    for (Layer layer : section.snapshot().layers()) {
      for (LayerEntry entry : layer.entries(section.key())) {
        if (entry.value() != null && !isWorkingDirectory(layer, entry)) {
          Node node = section.snapshot().node(entry.key());
          collect(node, entry.value(), secrets);
          if (!entry.value().equals(node.value())) {
            collect(node, node.value(), secrets);
          }
        }
      }
    }
    return secrets;
  }

  /** A shell's {@code PWD} is named like a password, and starts many paths in messages. */
  private static boolean isWorkingDirectory(Layer layer, LayerEntry entry) {
    return layer.kind() == Layer.Kind.PROCESS
        && List.of("PWD", "OLDPWD").contains(entry.key().toString())
        && String.valueOf(entry.value()).startsWith("/");
  }

  private static void collect(Node node, @Nullable String value, Map<String, Integer> secrets) {
    if (value == null) {
      return;
    }
    if (Masking.isSecret(node, value)) {
      addWithItems(value, secrets);
    }
    addParts(value, secrets);
  }

  private static void addParts(String value, Map<String, Integer> secrets) {
    for (String part : Credentials.partsOf(value)) {
      addWithItems(part, secrets);
      if (part.length() > 2 && "\"'{".indexOf(part.charAt(0)) >= 0) {
        add(part.substring(1, part.length() - 1), secrets);
      } else if (part.indexOf('%') >= 0) {
        add(decoded(part), secrets);
      }
      // Where it is not certain that a password ends at a space, more than it was masked.
      add(part.split("[\\s&]", 2)[0], secrets);
    }
  }

  /** The app gets a list's items one by one, and may quote one line of a key. */
  private static void addWithItems(String value, Map<String, Integer> secrets) {
    add(value, secrets);
    for (String item : value.split("[,\n]", -1)) {
      add(item, secrets);
    }
  }

  private static void add(String secret, Map<String, Integer> secrets) {
    String text = secret.strip();
    if (!text.isEmpty()) {
      secrets.merge(
          text.substring(0, Math.min(text.length(), KEPT_CHARS)), text.length(), Math::max);
    }
  }

  private static String decoded(String part) {
    try {
      return URLDecoder.decode(part.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      return part;
    }
  }
}
