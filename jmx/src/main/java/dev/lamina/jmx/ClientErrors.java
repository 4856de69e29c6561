package dev.lamina.jmx;

import dev.lamina.runtime.internal.watch.StackTraces;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps from a client every exception that it might be unable to load, or should not read. */
final class ClientErrors {
  private ClientErrors() {}

  /** Lets a refusal through. The message of anything else may hold a secret, and is dropped. */
  static <T extends @Nullable Object> T sanitize(Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException | LinkageError e) {
      if (e.getClass() == IllegalArgumentException.class && e.getCause() == null) {
        throw e;
      }
      throw new IllegalStateException(
          "internal error, please report it: " + StackTraces.describe(e));
    }
  }
}
