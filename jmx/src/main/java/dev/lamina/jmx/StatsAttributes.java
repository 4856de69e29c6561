package dev.lamina.jmx;

import dev.lamina.jmx.MBeanDefinition.ReadOnlyAttribute;
import dev.lamina.runtime.internal.engine.Engine;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.LongSupplier;

/** The {@code Stats} MBean. It is read all day, so it asks the app nothing. */
final class StatsAttributes {
  private StatsAttributes() {}

  static MBeanDefinition bean(Engine engine) {
    return new MBeanDefinition(
        "Stats",
        "Numbers for monitoring.",
        List.of(
            number(
                "Changes",
                "Changes since the start, with edits and expiries",
                () -> engine.history().changes()),
            number(
                "Refusals",
                "Refused changes and edits since the start",
                () -> engine.history().refusals()),
            number(
                "Problems", "Lamina's problems now, with warnings", () -> engine.problems().size()),
            number(
                "Errors",
                "Those of them that make Healthy false",
                () -> engine.problems().stream().filter(one -> !one.isWarning()).count()),
            number(
                "Overrides",
                "The persisted and runtime overrides now",
                () -> engine.overrides().times().size()),
            number(
                "OldestOverrideSeconds",
                "The age of the oldest of them, or 0",
                () -> oldestOverrideSeconds(engine))),
        List.of());
  }

  private static ReadOnlyAttribute number(String name, String description, LongSupplier value) {
    return new ReadOnlyAttribute(name, description, long.class, value::getAsLong);
  }

  private static long oldestOverrideSeconds(Engine engine) {
    Instant now = Instant.now();
    return engine.overrides().times().stream()
        .mapToLong(time -> Duration.between(time, now).toSeconds())
        .reduce(0, Math::max);
  }
}
