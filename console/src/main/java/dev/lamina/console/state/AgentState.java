package dev.lamina.console.state;

import dev.lamina.jmx.report.StatusReport;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * What a JVM's reports said at one refresh.
 *
 * @param isOlder whether the agent is too old for undo and reasons
 * @param hasMoreKeys whether the agent has left keys out
 * @param history oldest first
 */
public record AgentState(
    Instant readAt,
    boolean allowsChanges,
    boolean isOlder,
    StatusReport status,
    Map<Key, ActiveOverride> overrides,
    List<KeyState> keys,
    boolean hasMoreKeys,
    List<LoggerState> loggers,
    List<HistoryEntry> history) {
  public boolean knowsReaders() {
    return !isOlder || keys.isEmpty() || keys.stream().anyMatch(key -> !key.readers().isEmpty());
  }
}
