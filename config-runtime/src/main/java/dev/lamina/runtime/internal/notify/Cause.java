package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.keys.Key;
import java.util.List;

/**
 * Why a change happened, for the history.
 *
 * @param keys the keys that were acted on, which are recorded even if their values stay the same
 */
public record Cause(String action, Caller caller, List<Key> keys) {
  public static final Cause RELOAD = new Cause("reload", new Caller("", ""), List.of());
}
