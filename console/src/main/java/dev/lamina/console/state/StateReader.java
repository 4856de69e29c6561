package dev.lamina.console.state;

import static dev.lamina.console.state.AgentMBeans.CONFIG;
import static dev.lamina.console.state.AgentMBeans.LOGGING;

import dev.lamina.runtime.internal.keys.Key;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.management.JMException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the state of one JVM again and again, from one thread.
 *
 * <p>The large tables cost that JVM something. They are read when the small ones show a change. A
 * new reader or logger does not show there, so they are also read from time to time, but for no
 * more than a twentieth of it.
 */
public final class StateReader {
  private static final int PAUSE_PER_READING_TIME = 20;

  private record LargeTables(
      List<Object> readFor,
      Instant goodUntil,
      List<Row> entries,
      List<Row> readers,
      List<Row> levels,
      List<Row> history) {}

  private final AgentMBeans agent;
  private final InstantSource clock;
  private @Nullable Boolean allowsChanges;
  private @Nullable LargeTables large;
  private Map<Key, ActiveOverride> overrides = Map.of();

  public StateReader(AgentMBeans agent, InstantSource clock) {
    this.agent = agent;
    this.clock = clock;
  }

  public AgentMBeans agent() {
    return agent;
  }

  /**
   * Asks the JVM.
   *
   * @throws javax.management.InstanceNotFoundException if it has no Lamina MBeans
   */
  public AgentState read() throws IOException, JMException {
    long version = (Long) agent.attribute(CONFIG, "Version");
    if (allowsChanges == null) {
      allowsChanges = agent.allowsChanges();
    }
    overrides = readOverrides();
    List<Row> sources = agent.table(CONFIG, "Sources");
    // An origin can change while no value does, and then the version stays.
    List<Object> signs =
        List.of(
            version,
            overrides,
            sources.stream().map(row -> row.text("state") + row.text("keys")).toList());
    if (large == null
        || !large.readFor().equals(signs)
        || !clock.instant().isBefore(large.goodUntil())) {
      large = readLargeTables(signs);
    }
    return new AgentState(
        clock.instant(),
        allowsChanges,
        (String) agent.attribute(CONFIG, "Environment"),
        version,
        (Boolean) agent.attribute(CONFIG, "Healthy"),
        List.of((String[]) agent.attribute(CONFIG, "Problems")),
        sources,
        overrides,
        KeyStates.join(large.entries(), large.readers(), sources, overrides),
        large.entries().stream().anyMatch(KeyStates::isNotice),
        large.entries().stream().anyMatch(entry -> !entry.has("shadowedValues")),
        large.levels().stream().map(this::logger).toList(),
        large.history());
  }

  private Map<Key, ActiveOverride> readOverrides() throws IOException, JMException {
    Map<Key, ActiveOverride> read = new LinkedHashMap<>();
    for (Row row : agent.table(CONFIG, "Overrides")) {
      Key key = Key.of(row.text("key"));
      // A key may have one of each kind, and then the runtime one is in effect.
      if (!row.isTrue("persisted") || !read.containsKey(key)) {
        read.put(key, ActiveOverride.of(row, clock.instant(), overrides.get(key)));
      }
    }
    return read;
  }

  private LargeTables readLargeTables(List<Object> signs) throws IOException, JMException {
    Instant start = clock.instant();
    List<Row> entries = agent.table(CONFIG, "Entries");
    List<Row> readers = agent.table(CONFIG, "Readers");
    List<Row> levels = agent.table(LOGGING, "Levels");
    List<Row> history = agent.table(CONFIG, "History");
    Instant end = clock.instant();
    Duration pause = Duration.between(start, end).multipliedBy(PAUSE_PER_READING_TIME);
    return new LargeTables(signs, end.plus(pause), entries, readers, levels, history);
  }

  private LoggerState logger(Row row) {
    String name = row.text("logger");
    return new LoggerState(
        name,
        row.text("level"),
        row.text("framework"),
        row.isTrue("setByLamina"),
        overrides.get(LoggerState.keyOf(name)));
  }
}
