package dev.lamina.jmx.fleet;

import dev.lamina.jmx.report.Failure;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One member's answer: the JSON of a report, or why there is none. */
public record FleetAnswer(String report, @Nullable Failure error) {
  /** In bytes. etcd takes 1.5 MiB in one write. */
  public static final int LARGEST = 1 << 20;

  public FleetAnswer {
    Objects.requireNonNull(report);
  }

  public static FleetAnswer failed(Failure.Kind kind, String message) {
    return new FleetAnswer("", new Failure(kind, message));
  }
}
