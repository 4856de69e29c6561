package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The names that the app has asked Spring for, and who asked. A lookup only captures its stack, and
 * only so many times for one name; the stacks are read later, off the app's threads.
 */
final class SpringReads implements Consumer<@Nullable Object> {
  private static final long SECOND = 1_000_000_000L;
  private static final int MOST_NAMES = 20_000;
  private static final int MOST_STACKS_WAITING = 4000;
  private static final int LOOKS_WHILE_STARTING = 200;
  private static final int LOOKS_WHILE_RUNNING = 8;
  private static final int LOOKS_A_SECOND_APART = 30;

  private static final class Looks {
    /** Asking the clock would cost a hot lookup more than all else, so the loop ends a pause. */
    volatile boolean isPaused;

    int whileStarting;
    int whileRunning;
    int apart;
  }

  private record Sample(String name, @Nullable Throwable stack, boolean hasStarted, long time) {}

  /** What is known of one reader of one key. */
  private record Reads(ReadingCode code, long firstAt, boolean isAsItRuns) {}

  private final Scheduler scheduler;
  private final boolean isOn;
  private final Map<String, Looks> looks = new ConcurrentHashMap<>();
  private final Map<Key, Map<String, Reads>> byKey = new HashMap<>();
  private final Set<String> names = ConcurrentHashMap.newKeySet();

  /** It has a lock of its own, so that a lookup does not wait while stacks are read. */
  private final List<Sample> samples = new ArrayList<>();

  private boolean isReadingDue;
  private volatile boolean hasStarted;

  SpringReads(Scheduler scheduler, boolean isOn) {
    this.scheduler = scheduler;
    this.isOn = isOn;
  }

  void appHasStarted() {
    hasStarted = true;
  }

  boolean isFull() {
    return looks.size() >= MOST_NAMES;
  }

  /** Takes a lookup. For a name that is well known, this is one lookup of its own. */
  @Override
  public void accept(@Nullable Object name) {
    if (name instanceof String text) {
      note(text, true);
    }
  }

  /** Nine in ten of the binder's lookups at start find nothing, and are not worth a stack. */
  void noteBinder(String name, boolean isFound) {
    note(name, isFound || hasStarted);
  }

  private void note(String name, boolean takesStack) {
    Looks known = looks.get(name);
    if (!isOn
        || (known == null ? isFull() || SpringNames.hasDefault(name) : !isDue(known))
        || OwnReading.isUnderWay()) {
      return;
    }
    takeSample(
        name, known != null ? known : looks.computeIfAbsent(name, any -> new Looks()), takesStack);
  }

  private boolean isDue(Looks known) {
    return !known.isPaused || (hasStarted && known.whileRunning < LOOKS_WHILE_RUNNING);
  }

  private void takeSample(String name, Looks known, boolean takesStack) {
    boolean isCrowded;
    synchronized (samples) {
      add(name, known, takesStack);
      isCrowded = samples.size() > MOST_STACKS_WAITING;
    }
    if (isCrowded) {
      readStacks();
    }
  }

  private void add(String name, Looks known, boolean takesStack) {
    long now = scheduler.now();
    boolean isFree =
        hasStarted
            ? ++known.whileRunning < LOOKS_WHILE_RUNNING
            : ++known.whileStarting < LOOKS_WHILE_STARTING;
    known.isPaused = !isFree;
    if (!isFree && ++known.apart <= LOOKS_A_SECOND_APART) {
      scheduler.at(now + SECOND, () -> known.isPaused = false);
    }
    samples.add(new Sample(name, takesStack ? new Throwable() : null, hasStarted, now));
    if (!isReadingDue) {
      isReadingDue = true;
      readStacksLater();
    }
  }

  /** A stack keeps its classes alive, so none waits for long. A start is left the time it needs. */
  private void readStacksLater() {
    scheduler.at(scheduler.now() + (hasStarted ? 1 : 10) * SECOND, this::readDueStacks);
  }

  private void readDueStacks() {
    synchronized (samples) {
      isReadingDue = false;
    }
    readStacks();
  }

  private synchronized void readStacks() {
    List<Sample> taken;
    synchronized (samples) {
      taken = List.copyOf(samples);
      samples.clear();
    }
    for (Sample sample : taken) {
      ReadingCode code =
          sample.stack == null ? ReadingCode.BINDER : ReadingCode.of(sample.stack.getStackTrace());
      if (code.kind() != ReadingCode.Kind.INSPECTOR) {
        add(sample, code);
      }
    }
  }

  private void add(Sample sample, ReadingCode code) {
    if (sample.stack != null) {
      names.add(sample.name);
    }
    Map<String, Reads> readers =
        byKey.computeIfAbsent(SpringNames.uniform(sample.name), any -> new LinkedHashMap<>(2));
    Reads before = readers.get(code.name());
    long firstAt = before == null ? sample.time : before.firstAt;
    // A runner, or a thread of the app's before the start has ended, may or may not ask again.
    boolean isAsItRuns =
        !code.isMakingSomething()
            && ((sample.hasStarted && !code.isInRunner()) || sample.time - firstAt >= SECOND);
    readers.put(
        code.name(), new Reads(code, firstAt, isAsItRuns || (before != null && before.isAsItRuns)));
  }

  /** Returns the readers of a key, each with whether it asks as the app runs. */
  synchronized Map<ReadingCode, Boolean> readersOf(Key key) {
    readStacks();
    Map<ReadingCode, Boolean> readers = new LinkedHashMap<>();
    byKey
        .getOrDefault(SpringNames.uniform(key), Map.of())
        .values()
        .forEach(reads -> readers.put(reads.code, reads.isAsItRuns));
    return readers;
  }

  /** Returns the names as they were asked for, but for those that the binder did not find. */
  synchronized Set<String> names() {
    readStacks();
    return Set.copyOf(names);
  }

  synchronized int count() {
    readStacks();
    return names.size();
  }
}
