package dev.lamina.integrations.spring.context;

import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lamina's own use of Spring's lookups. They are then no reads of the app's, and see the snapshot
 * of the reading, which need not be the one in effect. No other thread sees that snapshot.
 */
public final class OwnReading {
  private static final ThreadLocal<@Nullable OwnReading> CURRENT = new ThreadLocal<>();

  public final Snapshot snapshot;
  private final Map<Object, Object> kept;
  private final @Nullable Set<String> names;

  public OwnReading(Snapshot snapshot) {
    this(snapshot, Collections.synchronizedMap(new IdentityHashMap<>()), null);
  }

  private OwnReading(Snapshot snapshot, Map<Object, Object> kept, @Nullable Set<String> names) {
    this.snapshot = snapshot;
    this.kept = kept;
    this.names = names;
  }

  public <T extends @Nullable Object> T run(Supplier<T> work) {
    OwnReading outer = CURRENT.get();
    CURRENT.set(this);
    try {
      return work.get();
    } finally {
      CURRENT.set(outer);
    }
  }

  /** Adds the names that the work asks for to a set. A reading must be under way. */
  public static <T extends @Nullable Object> T noting(Set<String> names, Supplier<T> work) {
    OwnReading outer = Objects.requireNonNull(CURRENT.get());
    return new OwnReading(outer.snapshot, outer.kept, names).run(work);
  }

  /** Returns the reading that is under way on this thread. */
  public static @Nullable OwnReading current() {
    return CURRENT.get();
  }

  /** Returns the snapshot that Spring is to see on this thread. */
  public static Snapshot snapshotOf(Engine engine) {
    OwnReading reading = CURRENT.get();
    return reading == null ? engine.snapshot() : reading.snapshot;
  }

  /** Keeps what an owner has made of this snapshot, apart from what it keeps for the app. */
  public <T> T keptFor(Object owner, Class<T> type, Supplier<T> make) {
    Object known = kept.get(owner);
    if (known == null) {
      known = make.get();
      kept.put(owner, known);
    }
    return type.cast(known);
  }

  /** Notes a name that a placeholder asks for, if that is wanted. */
  public static void note(String name) {
    OwnReading reading = CURRENT.get();
    if (reading != null && reading.names != null && !SpringNames.hasDefault(name)) {
      reading.names.add(name);
    }
  }
}
