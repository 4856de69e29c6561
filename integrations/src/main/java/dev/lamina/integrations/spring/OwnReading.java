package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A thread on which Lamina itself uses Spring's lookups. They are then no reads of the app's, and
 * may see another snapshot than the one in effect, which no other thread does.
 */
final class OwnReading {
  private static final ThreadLocal<@Nullable OwnReading> CURRENT = new ThreadLocal<>();

  private final Snapshot snapshot;
  private final Set<String> names;

  private OwnReading(Snapshot snapshot, Set<String> names) {
    this.snapshot = snapshot;
    this.names = names;
  }

  static <T extends @Nullable Object> T of(Snapshot snapshot, Supplier<T> work) {
    return within(new OwnReading(snapshot, new HashSet<>()), work);
  }

  /** Adds the names that the work asks for to a set. It must be called within {@link #of}. */
  static <T extends @Nullable Object> T noting(Set<String> names, Supplier<T> work) {
    return within(new OwnReading(Objects.requireNonNull(CURRENT.get()).snapshot, names), work);
  }

  private static <T extends @Nullable Object> T within(OwnReading reading, Supplier<T> work) {
    OwnReading outer = CURRENT.get();
    CURRENT.set(reading);
    try {
      return work.get();
    } finally {
      CURRENT.set(outer);
    }
  }

  /** Returns the snapshot that Spring is to see on this thread. */
  static Snapshot snapshotOf(Engine engine) {
    OwnReading reading = CURRENT.get();
    return reading == null ? engine.snapshot() : reading.snapshot;
  }

  static boolean isUnderWay() {
    return CURRENT.get() != null;
  }

  /** Notes a name that a placeholder asks for, if that is wanted. */
  static void note(String name) {
    OwnReading reading = CURRENT.get();
    if (reading != null && !SpringNames.hasDefault(name)) {
      reading.names.add(name);
    }
  }
}
