package dev.lamina.integrations.spring.reads;

import dev.lamina.integrations.spring.context.OwnReading;
import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The names that the app has asked Spring for, and who asked. A lookup has its stack read only so
 * many times for one name, and only the reader's name is kept of it.
 */
public final class SpringReads implements Consumer<@Nullable Object> {
  private static final int MOST_NAMES = 10_000;
  private static final int LONGEST_NAME = 200;
  private static final int MOST_READERS = 2000;
  private static final int MOST_READERS_OF_A_NAME = 16;
  private static final int WALKS_WHILE_STARTING = 200;
  private static final int WALKS_WHILE_RUNNING = 8;
  private static final int WALKS_A_SECOND_APART = 30;
  private static final long SECOND = 1_000_000_000L;

  /** What is known of one name. Its monitor guards the writes. */
  private static final class Reads {
    volatile List<ReadingCode> readers = List.of();

    /** Whether it was asked for in earnest: the binder also tries names that nothing has. */
    volatile boolean isWanted;

    /** No stack is read until {@link #period} has reached this. */
    volatile int pausedUntil;

    volatile int walksWhileRunning;
    int walksWhileStarting;
    int walksApart;
  }

  private final Scheduler scheduler;
  private final boolean isOn;
  private final Map<String, Reads> byName = new ConcurrentHashMap<>();

  /** Each reader once, for all names to share. */
  private final Map<String, ReadingCode> knownReaders = new ConcurrentHashMap<>();

  private final AtomicBoolean isPeriodEnding = new AtomicBoolean();

  /** Asking the clock would cost a hot lookup more than all else, so the loop counts seconds. */
  private final AtomicInteger period = new AtomicInteger();

  private volatile boolean hasStarted;
  private volatile boolean hasDropped;

  public SpringReads(Scheduler scheduler, boolean isOn) {
    this.scheduler = scheduler;
    this.isOn = isOn;
  }

  public void appHasStarted() {
    hasStarted = true;
  }

  /** Says whether a read was left out to stay within the bounds. */
  public boolean hasDropped() {
    return hasDropped;
  }

  /** Notes that the app looks up a name. Once its readers are known, that costs one map lookup. */
  @Override
  public void accept(@Nullable Object name) {
    if (name instanceof String text) {
      note(text, true);
    }
  }

  /** Nine in ten of the binder's lookups at start find nothing, and are not worth a stack. */
  public void noteBinder(String name, boolean isFound) {
    note(name, isFound || hasStarted);
  }

  private void note(String name, boolean readsStack) {
    Reads reads = byName.get(name);
    if (!isOn
        || (reads == null ? SpringNames.hasDefault(name) : !isDue(reads))
        || OwnReading.current() != null) {
      return;
    } else if (reads == null && (byName.size() >= MOST_NAMES || name.length() > LONGEST_NAME)) {
      hasDropped = true;
      return;
    }
    ReadingCode code =
        readsStack
            ? StackWalker.getInstance().walk(all -> ReadingCode.of(all.iterator(), hasStarted))
            : ReadingCode.BINDER;
    add(reads != null ? reads : byName.computeIfAbsent(name, any -> new Reads()), code, readsStack);
  }

  private boolean isDue(Reads reads) {
    return period.get() >= reads.pausedUntil
        || (hasStarted && reads.walksWhileRunning < WALKS_WHILE_RUNNING);
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // The monitor is held.
  private void add(Reads reads, ReadingCode code, boolean isWanted) {
    ReadingCode shared = code.kind() == ReadingCode.Kind.INSPECTOR ? null : shared(code);
    synchronized (reads) {
      boolean isFree =
          hasStarted
              ? ++reads.walksWhileRunning < WALKS_WHILE_RUNNING
              : ++reads.walksWhileStarting < WALKS_WHILE_STARTING;
      if (!isFree) {
        boolean resumes = ++reads.walksApart <= WALKS_A_SECOND_APART;
        reads.pausedUntil = resumes ? endPeriodSoon() : Integer.MAX_VALUE;
      }
      if (shared != null) {
        reads.isWanted |= isWanted;
        reads.readers = with(reads.readers, shared);
      }
    }
  }

  private @Nullable ReadingCode shared(ReadingCode code) {
    String id = code.isAtStart() + code.name();
    ReadingCode known =
        knownReaders.size() < MOST_READERS
            ? knownReaders.computeIfAbsent(id, any -> code)
            : knownReaders.get(id);
    if (known == null) {
      hasDropped = true;
    }
    return known;
  }

  /** Code that reads while the app runs is listed as that, also if it has read at start before. */
  private static List<ReadingCode> with(List<ReadingCode> readers, ReadingCode code) {
    List<ReadingCode> all = new ArrayList<>(readers);
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).name().equals(code.name())) {
        all.set(i, code.isAtStart() ? all.get(i) : code);
        return List.copyOf(all);
      }
    }
    all.add(code);
    return all.size() > MOST_READERS_OF_A_NAME ? readers : List.copyOf(all);
  }

  /** Returns the period that begins within a second. */
  private int endPeriodSoon() {
    int next = period.get() + 1;
    if (isPeriodEnding.compareAndSet(false, true)) {
      scheduler.at(
          scheduler.now() + SECOND,
          () -> {
            isPeriodEnding.set(false);
            period.incrementAndGet();
          });
    }
    return next;
  }

  /** Returns the readers of each key, by {@link SpringNames#uniform}. */
  public Map<Key, List<ReadingCode>> readersByKey() {
    Map<Key, List<ReadingCode>> byKey = new HashMap<>();
    byName.forEach(
        (name, reads) -> {
          for (ReadingCode code : reads.readers) {
            byKey.compute(
                SpringNames.uniform(name),
                (key, known) -> with(known == null ? List.of() : known, code));
          }
        });
    return byKey;
  }

  /** Returns the names as they were asked for, but for those that the binder did not find. */
  public Set<String> names() {
    Set<String> names = new HashSet<>();
    byName.forEach(
        (name, reads) -> {
          if (reads.isWanted) {
            names.add(name);
          }
        });
    return names;
  }

  /** Returns the number of {@link #names}. */
  public long count() {
    return byName.values().stream().filter(reads -> reads.isWanted).count();
  }
}
