package dev.lamina.jmx.report;

import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.override.OverrideStatus;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * How a JVM is.
 *
 * @param changes how many there have been in this run, with edits and expiries
 * @param sources lowest first
 */
public record StatusReport(
    String environment,
    long version,
    boolean isHealthy,
    long changes,
    long refusals,
    List<Fault> problems,
    List<SourceStatus> sources,
    List<OverrideStatus> overrides,
    List<BindingStatus> bindings) {
  /** Leaves out the problems, which belong on stderr. */
  @Override
  public String toString() {
    return "Environment: "
        + environment
        + "\nVersion: "
        + version
        + "\nHealthy: "
        + isHealthy
        + section("Sources", sources, Lines::of)
        + section("Overrides", overrides, Lines::of)
        + section("Bindings", bindings, Lines::of);
  }

  /**
   * Leaves out what no two JVMs share: the version, when each source was read, and the seconds
   * until an expiry.
   */
  public String textToCompare() {
    return "Environment: "
        + environment
        + "\nHealthy: "
        + isHealthy
        + section("Sources", sources, source -> Lines.of(source, null))
        + section(
            "Overrides",
            overrides,
            one ->
                Lines.of(
                    one,
                    one.expiresIn() == null
                        ? null
                        : one.expiresIn().plusSeconds(59).truncatedTo(ChronoUnit.MINUTES)))
        + section("Bindings", bindings, Lines::of);
  }

  private static <R> String section(String title, List<R> rows, Function<R, String> line) {
    return "\n"
        + title
        + (rows.isEmpty() ? ": none" : ":")
        + rows.stream()
            .map(row -> "\n  " + SafeText.line(line.apply(row)))
            .collect(Collectors.joining());
  }
}
