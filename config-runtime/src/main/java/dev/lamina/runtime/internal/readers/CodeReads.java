package dev.lamina.runtime.internal.readers;

import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The places in the app's code that have asked {@code Config} for a key. One that has asked again a
 * second or more later reads as the app runs; of any other, only one read is known.
 *
 * <p>A hot read must cost nothing more, so one that the snapshot answers from its cache is not
 * seen. Instead the cache is emptied a second after a key is first read, and the next read comes
 * here.
 */
public final class CodeReads implements KeyReaders {
  private static final long SECOND = 1_000_000_000L;
  private static final int MOST_KEYS = 10_000;
  private static final int MOST_LOOKS_AT_A_KEY = 20;

  /**
   * A read whose caller has not been worked out yet. An exception would pin the caller's loader.
   */
  private record Sample(Reads reads, List<StackTraceElement> frames) {}

  private static final class Reads {
    final KeyCoverage coverage;

    /** By caller, whether it has come again. */
    final Map<String, Boolean> callers = new LinkedHashMap<>();

    volatile long nextLookAt;
    int looks;

    Reads(KeyCoverage coverage) {
      this.coverage = coverage;
    }
  }

  private final Supplier<Snapshot> current;
  private final Scheduler scheduler;
  private final Map<Key, Reads> byKey = new ConcurrentHashMap<>();
  private final Map<Key, Reads> typedByKey = new ConcurrentHashMap<>();
  private final List<Sample> samples = new ArrayList<>();
  private boolean isTickDue;
  private long lastSampleAt;

  public CodeReads(Supplier<Snapshot> current, Scheduler scheduler) {
    this.current = current;
    this.scheduler = scheduler;
  }

  /** Notes a read of a key as a type, or with null as text. */
  public void note(Key key, @Nullable Shape shape) {
    Map<Key, Reads> known = shape == null ? byKey : typedByKey;
    Reads reads = known.get(key);
    if (reads == null && !isFull()) {
      // A shape would keep its class's loader alive, so only its keys are kept.
      Reads made = new Reads(shape == null ? KeyCoverage.exactly(key) : KeyCoverage.of(key, shape));
      reads = Objects.requireNonNullElse(known.putIfAbsent(key, made), made);
    }
    if (reads != null
        && reads.nextLookAt != Long.MAX_VALUE
        && scheduler.now() >= reads.nextLookAt) {
      takeSample(reads);
    }
  }

  /** Says whether further keys go unrecorded. */
  public boolean isFull() {
    return byKey.size() + typedByKey.size() >= MOST_KEYS;
  }

  private synchronized void takeSample(Reads reads) {
    long now = scheduler.now();
    if (now < reads.nextLookAt) {
      return;
    }
    reads.nextLookAt = ++reads.looks < MOST_LOOKS_AT_A_KEY ? now + SECOND : Long.MAX_VALUE;
    samples.add(new Sample(reads, List.of(new Throwable().getStackTrace())));
    lastSampleAt = now;
    tickLater();
  }

  private void tickLater() {
    if (!isTickDue) {
      // Not a method reference, since the app's first read may
      // come before any lambda has been made.
      scheduler.at(
          scheduler.now() + SECOND,
          new Runnable() {
            @Override
            public void run() {
              tick();
            }
          });
      isTickDue = true;
    }
  }

  private synchronized void tick() {
    findCallers();
    current.get().forgetTexts();
    isTickDue = false;
    // A key that is read before its second is over goes back into the cache unseen.
    if (scheduler.now() < lastSampleAt + SECOND) {
      tickLater();
    }
  }

  private void findCallers() {
    for (Sample sample : samples) {
      List<StackTraceElement> frames = sample.frames;
      boolean isInitializing =
          frames.stream().anyMatch(frame -> frame.getMethodName().equals("<clinit>"));
      String caller =
          frames.stream()
              .filter(CodeReads::isOfTheApp)
              .findFirst()
              .map(frame -> frame.getClassName() + "#" + frame.getMethodName())
              .orElse("code");
      Map<String, Boolean> callers = sample.reads.callers;
      callers.put(
          caller,
          callers.getOrDefault(caller, false) || (callers.containsKey(caller) && !isInitializing));
    }
    samples.clear();
  }

  private static boolean isOfTheApp(StackTraceElement frame) {
    String name = frame.getClassName();
    return !name.contains("$Proxy")
        && Stream.of("dev.lamina.runtime.internal.", "dev.lamina.agent.", "java.", "jdk.")
            .noneMatch(name::startsWith);
  }

  @Override
  public synchronized void addVerdicts(Node node, List<Verdict> verdicts) {
    findCallers();
    Map<String, Boolean> callers = new LinkedHashMap<>();
    for (int depth = 0; depth <= node.key().depth(); depth++) {
      for (Map<Key, Reads> known : List.of(byKey, typedByKey)) {
        Reads reads = known.get(node.key().prefix(depth));
        if (reads != null && reads.coverage.covers(node.key())) {
          reads.callers.forEach(
              (caller, cameAgain) -> callers.merge(caller, cameAgain, Boolean::logicalOr));
        }
      }
    }
    callers.forEach(
        (caller, cameAgain) ->
            verdicts.add(
                cameAgain
                    ? Verdict.nextRead(caller, "Config")
                    : Verdict.needsRestart(caller, "Config; it has not been seen to ask again")));
  }

  @Override
  public void addKeysRead(Collection<Key> keys) {
    byKey.values().forEach(reads -> keys.addAll(reads.coverage.keys()));
    typedByKey.values().forEach(reads -> keys.addAll(reads.coverage.keys()));
  }
}
