package dev.lamina.jmx.report;

import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.override.OverrideStatus;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.text.Durations;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** The rows of a status, a line each. */
public final class Lines {
  private Lines() {}

  public static String of(SourceStatus source) {
    return of(source, source.lastSuccess());
  }

  static String of(SourceStatus source, @Nullable Instant read) {
    return source.name()
        + ": "
        + source.state()
        + ", "
        + source.keys()
        + (source.keys() == 1 ? " key" : " keys")
        + (read == null ? "" : ", read " + time(read))
        + (source.lastError().isEmpty() ? "" : "; last error: " + source.lastError())
        + (source.note().isEmpty() ? "" : "; " + source.note());
  }

  public static String of(OverrideStatus override) {
    return of(override, override.expiresIn());
  }

  static String of(OverrideStatus override, @Nullable Duration left) {
    return override.key()
        + " = "
        + override.value()
        + "  ["
        + (override.isPersisted() ? "persisted by " : "by ")
        + override.who()
        + (override.from().isEmpty() ? "" : " from " + override.from())
        + " at "
        + time(override.time())
        + (left == null ? "" : ", expires in " + duration(left))
        + "]";
  }

  public static String of(BindingStatus binding) {
    return binding.target()
        + " <- "
        + binding.key()
        + "  ["
        + String.join(", ", binding.type(), binding.lifetime(), binding.state())
        + "]";
  }

  /** Returns whole seconds, or empty text for null. */
  public static String duration(@Nullable Duration duration) {
    return duration == null ? "" : Durations.format(duration.truncatedTo(ChronoUnit.SECONDS));
  }

  /** Returns whole seconds, or empty text for null. */
  public static String time(@Nullable Instant time) {
    return time == null ? "" : time.truncatedTo(ChronoUnit.SECONDS).toString();
  }
}
