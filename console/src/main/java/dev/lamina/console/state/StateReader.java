package dev.lamina.console.state;

import dev.lamina.jmx.client.AgentClient;
import dev.lamina.jmx.client.RemoteMBeans;
import dev.lamina.jmx.report.Failure;
import dev.lamina.jmx.report.HistoryReport;
import dev.lamina.jmx.report.KeysReport;
import dev.lamina.jmx.report.LoggersReport;
import dev.lamina.jmx.report.StatusReport;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.override.OverrideStatus;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the state of one JVM again and again, from one thread.
 *
 * <p>The large reports cost that JVM something. They are read when the small ones show a change. A
 * new reader or logger does not show there, so they are also read from time to time, but for no
 * more than a twentieth of it.
 */
public final class StateReader {
  private static final int PAUSE_PER_READING_TIME = 20;

  private record LargeReports(
      List<Object> readFor,
      Instant goodUntil,
      KeysReport keys,
      LoggersReport loggers,
      HistoryReport history) {}

  private final RemoteMBeans mbeans;
  private final InstantSource clock;
  private @Nullable AgentClient client;
  private @Nullable LargeReports large;
  private Map<Key, ActiveOverride> overrides = Map.of();

  public StateReader(RemoteMBeans mbeans, InstantSource clock) {
    this.mbeans = mbeans;
    this.clock = clock;
  }

  public RemoteMBeans mbeans() {
    return mbeans;
  }

  /**
   * Asks the JVM.
   *
   * @throws Failure.Thrown if it has no Lamina MBeans
   */
  public AgentState read() throws IOException {
    AgentClient agent = client != null ? client : AgentClient.of(mbeans);
    client = agent;
    StatusReport status = agent.status(false);
    overrides = overridesOf(status);
    // An origin can change while no value does, and then the version stays.
    List<Object> signs =
        List.of(
            status.version(),
            status.changes(),
            status.refusals(),
            overrides,
            status.sources().stream().map(source -> source.state() + source.keys()).toList());
    if (large == null
        || !large.readFor().equals(signs)
        || !clock.instant().isBefore(large.goodUntil())) {
      large = readLargeReports(agent, signs);
    }
    return new AgentState(
        clock.instant(),
        !agent.isReadOnly(),
        agent.isOlder(),
        status,
        overrides,
        new KeyStates(status, large.history(), overrides).of(large.keys().keys()),
        large.keys().hasMore(),
        large.loggers().loggers().stream().map(this::stateOf).toList(),
        large.history().history());
  }

  private Map<Key, ActiveOverride> overridesOf(StatusReport status) {
    Map<Key, ActiveOverride> read = new LinkedHashMap<>();
    for (OverrideStatus override : status.overrides()) {
      Key key = Key.of(override.key());
      // A key may have one of each kind, and then the runtime one is in effect.
      if (!override.isPersisted() || !read.containsKey(key)) {
        read.put(key, ActiveOverride.of(override, clock.instant(), overrides.get(key)));
      }
    }
    return read;
  }

  private LargeReports readLargeReports(AgentClient agent, List<Object> signs) throws IOException {
    Instant start = clock.instant();
    KeysReport keys = agent.firstKeys();
    LoggersReport loggers = agent.loggers();
    HistoryReport history = agent.history();
    Instant end = clock.instant();
    Duration pause = Duration.between(start, end).multipliedBy(PAUSE_PER_READING_TIME);
    return new LargeReports(signs, end.plus(pause), keys, loggers, history);
  }

  private LoggerState stateOf(LoggersReport.Logger one) {
    return new LoggerState(
        one.logger(),
        one.level(),
        one.framework(),
        one.setByLamina(),
        overrides.get(Key.of(LoggersReport.keyOf(one.logger()))));
  }
}
