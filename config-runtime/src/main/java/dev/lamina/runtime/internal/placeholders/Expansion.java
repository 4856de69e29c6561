package dev.lamina.runtime.internal.placeholders;

import dev.lamina.runtime.internal.keys.Key;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a value with placeholders comes to in one snapshot. Only {@link Expander} writes to it. */
public final class Expansion {
  String text = "";

  /** The first placeholder that nothing resolves, as written. */
  @Nullable String unresolved;

  /** Why one of its placeholders may have been meant otherwise. */
  @Nullable String doubt;

  /** The names that it refers to, found or not. If one is secret, so is this. */
  final Set<Key> references = new HashSet<>(2);

  /** Every key that was asked about. While none of them changes, neither does the text. */
  final Set<Key> lookedAt = new HashSet<>(2);

  /** The keys whose value is the whole of this one. */
  final Set<Key> copyOf = new HashSet<>(0);

  Expansion() {}

  public String text() {
    return text;
  }

  public @Nullable String unresolved() {
    return unresolved;
  }

  public @Nullable String doubt() {
    return doubt;
  }
}
