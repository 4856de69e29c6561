package dev.lamina.azure;

import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Repeats a refusal for a while without asking Azure again. Lamina retries a failed read within
 * seconds, which suits an outage. But a missing secret or role needs a person, and until then each
 * retry would use up the quota.
 */
final class Refusals {
  interface Read {
    void run() throws IOException;
  }

  private record Refusal(Failure failure, Identity identity, long atNanos) {}

  private final SourceContext context;
  private final Duration pause;
  private @Nullable Refusal last;

  Refusals(SourceContext context, Duration pause) {
    this.context = context;
    this.pause = pause;
  }

  /** A new login is tried at once. */
  void runUnlessRefused(Read read) throws IOException {
    Identity identity = Identity.of(context);
    if (last != null
        && last.identity().equals(identity)
        && Duration.ofNanos(System.nanoTime() - last.atNanos()).compareTo(pause) < 0) {
      throw last.failure();
    }
    last = null;
    try {
      read.run();
    } catch (Failure e) {
      last = e.isLasting() ? new Refusal(e, identity, System.nanoTime()) : null;
      throw e;
    }
  }
}
