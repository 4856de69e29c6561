package dev.lamina.runtime.internal.view;

import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.Fault;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The values of one test or test class, from when they are set until they are closed. {@code
 * lamina-junit} can see no class of the agent's, so it uses this by its JDK interfaces.
 */
public final class TestSettings implements Runnable, AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Engine engine;
  private final List<Key> keys;
  private final Runnable takeBack;

  /** Sets the values, of which a later one beats an earlier, and waits for the listeners. */
  public TestSettings(Engine engine, Map<String, String> inOrder) {
    Map<String, String> values = new LinkedHashMap<>();
    inOrder.forEach(
        (key, value) -> {
          values.keySet().removeIf(earlier -> Key.of(earlier).isInItemOf(Key.of(key)));
          values.put(key, value);
        });
    this.engine = engine;
    this.keys = values.keySet().stream().map(Key::of).toList();
    this.takeBack = engine.overrides().setForTest(values);
    List<String> unused = engine.listeners().awaitAll(PATIENCE);
  }

  /**
   * Throws unless all that reads these keys has taken their values, but for those overridden since.
   */
  @Override
  public void run() {
    String faults =
        keys.stream()
            .filter(key -> engine.snapshot().node(key).source().endsWith(Caller.TEST.user()))
            .flatMap(key -> engine.bindings().whyNotTaken(key).stream())
            .map(fault -> "\n" + Fault.error(fault.place(), fault.key(), fault.message()))
            .distinct()
            .collect(Collectors.joining());
    if (!faults.isEmpty()) {
      throw new IllegalArgumentException("the values of @WithSettings are not in effect:" + faults);
    }
  }

  @Override
  public void close() {
    takeBack.run();
    List<String> hung = engine.listeners().awaitAll(PATIENCE);
    if (!hung.isEmpty()) {
      throw new IllegalStateException(
          String.join(" and ", hung) + " has not returned within " + Durations.format(PATIENCE));
    }
  }
}
