package dev.lamina.runtime.internal.placeholders;

import dev.lamina.runtime.internal.keys.Key;
import java.util.Set;

/**
 * The text that the app's framework makes of a key's value, by its own rules for placeholders.
 *
 * @param builtFrom the keys that the placeholders name; if one is secret, so is this
 */
public record AppText(String text, Set<Key> builtFrom) {}
