package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What may be overridden at all, whichever way the request comes in. */
final class OverrideRules {
  private static final List<Key> RESERVED = List.of(Key.of("Lamina"), Key.of("SystemProperties"));
  private static final Key PINNED = Key.of("Lamina:Pinned");

  private final boolean allowsAll;
  private final List<Key> prefixes = new ArrayList<>();

  OverrideRules(Options options) {
    List<String> given = options.all(Option.OVERRIDES);
    boolean none = given.stream().anyMatch("none"::equalsIgnoreCase);
    allowsAll = !none && (given.isEmpty() || given.stream().anyMatch("all"::equalsIgnoreCase));
    for (String prefix : given) {
      if (!none && !prefix.equalsIgnoreCase("all")) {
        prefixes.add(prefix(prefix));
      }
    }
  }

  /** Reads a prefix, which people also write as {@code db:} or {@code db:*}. */
  static Key prefix(String text) {
    return Key.of(text.strip().replaceFirst("[:.]?\\*?$", ""));
  }

  /** Returns why the {@code overrides} option forbids a key, or null. */
  @Nullable Fault checkAllowed(Key key) {
    boolean isReserved = RESERVED.stream().anyMatch(key::startsWith);
    if ((allowsAll && !isReserved)
        || prefixes.stream()
            .anyMatch(prefix -> key.startsWith(prefix) && !(prefix.isRoot() && isReserved))) {
      return null;
    }
    if (isReserved) {
      return refusal(key, "can be overridden only if the overrides option names its prefix");
    }
    return refusal(
        key,
        prefixes.isEmpty()
            ? "can't be overridden, since the JVM was started with overrides=none"
            : "is outside what the overrides option allows: " + prefixes);
  }

  /** Returns why a new override is refused whatever is bound to it, or null. */
  @Nullable Fault check(LayerEntry entry, Snapshot current) {
    Key key = entry.key();
    String value = entry.value() == null ? "" : entry.value();
    if (key.toString().isBlank()) {
      return refusal(key, "the key is empty; give one such as db:pool:maxSize");
    } else if (key.depth() > Limits.LEVELS) {
      return refusal(key, Limits.TOO_DEEP);
    } else if (bytes(value) > Limits.OVERRIDE_BYTES
        || bytes(key.toString()) > Limits.OVERRIDE_BYTES) {
      return refusal(key, "is larger than the limit of 64 KiB for an override; use a file");
    }
    Node node = current.node(key);
    String shown = Masking.shown(node);
    if (value.contains(Credentials.MASK)
        && (Masking.isSecret(node) || (shown != null && !shown.equals(node.value())))) {
      return refusal(key, "the new value holds the mask, not the secret; write the whole value");
    }
    return checkAllowed(key);
  }

  private static int bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8).length;
  }

  /** Returns the prefixes that {@code clear} spares: a list, or text with commas. */
  static List<Key> pinned(Snapshot snapshot) {
    List<Node> nodes = new ArrayList<>(snapshot.node(PINNED).children());
    nodes.add(snapshot.node(PINNED));
    List<Key> pinned = new ArrayList<>();
    for (Node node : nodes) {
      String text = node.value();
      for (String prefix : text == null ? new String[0] : text.split(",", -1)) {
        if (!prefix.isBlank()) {
          pinned.add(prefix(prefix));
        }
      }
    }
    return pinned;
  }

  static Fault refusal(Key key, String message) {
    return Fault.error("", SafeText.brief(key.toString()), message);
  }
}
