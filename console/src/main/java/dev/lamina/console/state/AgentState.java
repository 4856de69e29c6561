package dev.lamina.console.state;

import dev.lamina.runtime.internal.keys.Key;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * What a JVM's MBeans said at one refresh.
 *
 * @param hasMoreKeys whether the agent has left keys out of its table
 * @param isFirstRelease whether the agent is too old to know readers and the app's own files
 * @param history oldest first
 */
public record AgentState(
    Instant readAt,
    boolean allowsChanges,
    String environment,
    long version,
    boolean isHealthy,
    List<String> problems,
    List<Row> sources,
    Map<Key, ActiveOverride> overrides,
    List<KeyState> keys,
    boolean hasMoreKeys,
    boolean isFirstRelease,
    List<LoggerState> loggers,
    List<Row> history) {}
