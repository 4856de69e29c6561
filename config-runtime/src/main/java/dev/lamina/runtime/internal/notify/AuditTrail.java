package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.state.AuditFile;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.ProblemSource;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Carries the history to the audit file. That happens after the change and outside its lock, so a
 * slow or full disk holds up no change. The file gives the numbers, since other JVMs may share it.
 */
final class AuditTrail implements ProblemSource {
  /** Each key takes up to a kilobyte while it waits. */
  private final int mostWaiting =
      (int) Math.min(10_000, Runtime.getRuntime().maxMemory() / (16 << 10));

  private final AuditFile file;
  private final Supplier<Snapshot> operatorsTree;
  private final Instant start = Instant.ofEpochMilli(System.currentTimeMillis());
  private final LatestChanges waiting = new LatestChanges(mostWaiting);
  private final AtomicLong lost = new AtomicLong();
  private volatile @Nullable String failure;

  // This object's monitor guards these.
  private long lastNumber;
  private @Nullable List<HistoryEntry> ofEarlierRuns;

  AuditTrail(Path stateFolder, Supplier<Snapshot> operatorsTree) {
    this.file = new AuditFile(stateFolder);
    this.operatorsTree = operatorsTree;
  }

  void add(RecordedChange change) {
    lost.addAndGet(waiting.add(change));
  }

  /** What can't be written waits for the next call. */
  void flush() {
    List<RecordedChange> known = waiting.all();
    if (!known.isEmpty()) {
      // Looking at the app may wait for its locks, so it is not done under the monitor.
      write(known.get(known.size() - 1), operatorsTree.get());
    }
  }

  /** Writes the changes up to {@code last}. The tree may not know the secrets of later ones yet. */
  private synchronized void write(RecordedChange last, Snapshot tree) {
    List<RecordedChange> all = waiting.all();
    List<RecordedChange> changes = all.subList(0, all.indexOf(last) + 1);
    if (changes.isEmpty()) {
      return;
    }
    try {
      file.append(
          lastInFile -> {
            number(changes, lastInFile);
            return changes.stream()
                .flatMap(change -> change.entriesMaskedBy(tree))
                .map(AuditLines::jsonOf);
          });
      waiting.remove(changes);
      failure = null;
    } catch (IOException e) {
      number(changes, ofEarlierRuns().stream().mapToLong(HistoryEntry::number).max().orElse(0));
      failure = e.getMessage();
    }
  }

  private void number(List<RecordedChange> changes, long lastInFile) {
    lastNumber = Math.max(lastNumber, lastInFile);
    for (RecordedChange change : changes) {
      if (change.number == 0) {
        change.number = ++lastNumber;
      }
    }
  }

  /** What another JVM has written since this one started did not happen here, and is left out. */
  synchronized List<HistoryEntry> ofEarlierRuns() {
    if (ofEarlierRuns == null) {
      try {
        ofEarlierRuns = AuditLines.read(file, entry -> entry.time().isBefore(start)).entries();
      } catch (IOException e) {
        failure = e.getMessage();
        return List.of();
      }
    }
    return ofEarlierRuns;
  }

  @Override
  public void addProblems(List<Fault> problems) {
    String cause = failure;
    if (cause != null) {
      problems.add(Fault.warning("", "", "the audit file is not up to date: " + cause));
    }
    if (lost.get() > 0) {
      problems.add(
          Fault.warning(
              "",
              "",
              "the audit file lacks some changes, since too many were waiting to be written"));
    }
  }
}
