package dev.lamina.integrations.spring.slots;

import dev.lamina.runtime.internal.keys.Key;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The configuration that a slot's value is made from. Two are compared to learn whether the value
 * would differ, which needs no conversion. It may hold a secret, and is never shown.
 *
 * @param keys all keys that have a part in it, also those that are not set
 * @param overridden those of them that an override decides
 */
public record Text(String value, Set<Key> keys, Set<Key> overridden) {
  public static final String NO_VALUE = "\0";

  /** An override counts as a change even if it has the value of the file. */
  public boolean isSameAs(Text other) {
    return value.equals(other.value) && overridden.equals(other.overridden);
  }

  /** Returns a text that is the same as no real one, for a bean that may have got any. */
  public Text unknown(Set<Key> possibleOverrides) {
    Set<Key> overrides = new HashSet<>(keys);
    overrides.retainAll(possibleOverrides);
    return new Text("\0unknown", keys, overrides);
  }

  /** Says whether it would give another value each time that it is converted. */
  public boolean isRandom() {
    return value.contains("${random.") || value.contains("${cachedrandom.");
  }

  /** Says whether a text, number or flag is another, as far as that shows without a conversion. */
  public boolean plainlyDiffersFrom(@Nullable Object held) {
    if (held instanceof String) {
      return !value.equals(held) && !value.equals(NO_VALUE) && !value.contains("{");
    }
    boolean isComparable =
        held instanceof Boolean
            ? value.equals("true") || value.equals("false")
            : (held instanceof Integer || held instanceof Long) && value.matches("0|-?[1-9]\\d*");
    return isComparable && !value.equals(String.valueOf(held));
  }

  public boolean hasAnyOf(Set<Key> others) {
    return keys.stream().anyMatch(others::contains);
  }

  @Override
  public String toString() {
    return "the text of " + keys;
  }
}
