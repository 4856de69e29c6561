package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;
import java.util.Map;

/**
 * A change that is in effect, as the history and the listeners are told of it.
 *
 * @param persisted the keys whose persisted overrides have changed; the values are not masked
 */
public record Commit(
    Snapshot before,
    Snapshot after,
    Diff diff,
    Cause cause,
    long version,
    Map<Key, HistoryEntry.Persisted> persisted,
    List<AppEdit> appEdits) {}
