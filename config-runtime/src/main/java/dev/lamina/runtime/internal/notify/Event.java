package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;
import java.util.Set;

/**
 * A change that was published, or one that was refused.
 *
 * @param changed the keys whose values differ; empty if only origins do, or for a refusal
 * @param items what the history got
 * @param touched the changed keys and their sections, and perhaps more
 * @param refusal why a change was refused; empty if it was not
 */
public record Event(
    Snapshot before,
    Snapshot after,
    Set<Key> changed,
    List<KeyChange> items,
    Set<Key> touched,
    List<Fault> refusal) {

  static Event rejection(Snapshot current, List<Fault> faults) {
    return new Event(current, current, Set.of(), List.of(), Set.of(), faults);
  }

  /** It costs a listener of other keys one lookup. */
  public List<Key> changedAtOrBelow(Key section) {
    return touched.contains(section)
        ? changed.stream().filter(key -> key.startsWith(section)).toList()
        : List.of();
  }
}
