package dev.lamina.runtime.internal.commit;

import dev.lamina.runtime.internal.bindings.Bindings;
import dev.lamina.runtime.internal.bindings.PreparedChange;
import dev.lamina.runtime.internal.notify.Cause;
import dev.lamina.runtime.internal.notify.Commit;
import dev.lamina.runtime.internal.notify.Notifier;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.ProblemSource;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * Owns the snapshot in effect, its version, and the lock under which they change. An edit, a
 * store's event and an override all become the snapshot through {@link #commit}.
 *
 * <p>Changes are serial: whoever makes one holds the lock from merging to notifying. Reading and
 * class initialization never take that lock, because a change runs the app's own constructors,
 * which may wait for a class to initialize.
 */
public final class Committer implements ProblemSource {
  private final ReentrantLock lock = new ReentrantLock();
  private final Bindings bindings;
  private final Notifier notifier;
  private final Scheduler scheduler;
  private volatile Snapshot snapshot;
  private volatile long version = 1;

  /** Whether an error, such as a full heap, has ended a change that may be half done. */
  private volatile boolean isCutShort;

  public Committer(Snapshot first, Bindings bindings, Notifier notifier, Scheduler scheduler) {
    this.snapshot = first;
    this.bindings = bindings;
    this.notifier = notifier;
    this.scheduler = scheduler;
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  /** Returns a number that starts at 1, and rises with each change of a value. */
  public long version() {
    return version;
  }

  /**
   * Makes a change whole, or not at all. The lock must be held.
   *
   * <p>All that can refuse comes before the swap, where nobody has seen the candidate yet. So do
   * the writes that can fail, as through another's setter, which are taken back if a later step
   * fails.
   *
   * @return why it is refused, or nothing if it is in effect
   * @throws UncheckedIOException if it can't be persisted; then nothing has changed
   */
  @SuppressWarnings("NonAtomicVolatileUpdate") // The lock is held.
  public List<Fault> commit(Cause cause, Proposal proposal) {
    Snapshot before = snapshot;

    // 1. Merge.
    SecretKeys.of(before).inEffect(before);
    Snapshot candidate = proposal.applyTo(before);
    if (!candidate.faults().isEmpty()) {
      return candidate.faults();
    }

    // 2. Prepare.
    Diff diff = new Diff(before, candidate);
    PreparedChange change = bindings.prepare(candidate, diff, proposal.isForTest());
    if (!change.errors().isEmpty()) {
      return change.errors();
    }

    boolean isAccepted = false;
    try {
      // 3. Write where that can fail, and persist.
      List<Fault> refusal = change.write();
      refusal = refusal.isEmpty() ? proposal.lastObjections(change.leftAlone()) : refusal;
      if (!refusal.isEmpty()) {
        return refusal;
      }
      proposal.persist(candidate);

      // 4. Swap. Only the first of these needs memory, so a full heap can't come between them.
      change.begin();
      isAccepted = true;
    } finally {
      if (!isAccepted) {
        change.takeBack();
      }
    }
    snapshot = candidate;
    version += diff.changed().isEmpty() ? 0 : 1;
    proposal.accepted();

    // 5. Commit.
    change.commit();

    // 6. Notify.
    notifier.changed(
        new Commit(
            before,
            candidate,
            diff,
            cause,
            version,
            proposal.persisted(),
            change.editsOfAppsFiles(before)));
    return List.of();
  }

  /** Takes the first two steps of {@link #commit}, and changes nothing. The lock must be held. */
  public Trial tryOut(Proposal proposal) {
    Snapshot before = snapshot;
    SecretKeys.of(before).inEffect(before);
    Snapshot candidate = proposal.applyTo(before);
    if (!candidate.faults().isEmpty()) {
      return new Trial(before, candidate, candidate.faults(), Map.of());
    }
    PreparedChange change = bindings.prepare(candidate, new Diff(before, candidate), false);
    return new Trial(before, candidate, change.errors(), change.leftAlone());
  }

  /**
   * Takes part of the first version, while nothing is bound or listens. So there is nothing to
   * prepare, and nobody to notify.
   *
   * @return why it is refused, or nothing
   */
  public List<Fault> load(Proposal proposal) {
    Snapshot candidate = proposal.applyTo(snapshot);
    if (candidate.faults().isEmpty()) {
      bindings.startFrom(candidate);
      snapshot = candidate;
      proposal.accepted();
    }
    return candidate.faults();
  }

  /** Runs work under the lock, for a thread of ours, which tries it again if it fails. */
  public void runLocked(Runnable work) {
    lock.lock();
    runAndUnlock(work);
  }

  /** Runs work under the lock for an outside caller, who is refused rather than left hanging. */
  public void runForCaller(Runnable work) {
    ChangeLock.acquireOrRefuse(lock);
    try {
      runAndUnlock(work);
    } catch (Error e) {
      // If even this fails, the next poll or change finishes the work.
      scheduler.at(scheduler.now(), () -> runLocked(this::finishIfCutShort));
      throw e;
    }
  }

  /** As {@link #runForCaller}, for work that has a result. */
  public <T> T getForCaller(Supplier<T> work) {
    List<T> result = new ArrayList<>(1);
    runForCaller(() -> result.add(work.get()));
    return result.get(0);
  }

  private void runAndUnlock(Runnable work) {
    try {
      work.run();
    } catch (Error e) {
      isCutShort = true;
      throw e;
    } finally {
      lock.unlock();
    }
  }

  public boolean isCutShort() {
    return isCutShort;
  }

  /** A change of nothing gives their values to the bindings that the last change did not reach. */
  void finishIfCutShort() {
    if (isCutShort) {
      List<Fault> unused = commit(Cause.RELOAD, unchanged -> unchanged);
      isCutShort = false;
    }
  }

  @Override
  public void addProblems(List<Fault> problems) {
    snapshot.addDoubts(problems);
    if (isCutShort) {
      String message =
          "a change was cut short, as by a full heap; it is finished as soon as can be";
      problems.add(Fault.error("", "", message));
    }
  }
}
