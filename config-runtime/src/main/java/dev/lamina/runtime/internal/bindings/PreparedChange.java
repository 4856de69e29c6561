package dev.lamina.runtime.internal.bindings;

import dev.lamina.runtime.internal.notify.AppEdit;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A candidate snapshot with everything bound that it touches. It is committed whole, or dropped.
 */
public final class PreparedChange {
  private final Bindings bindings;
  private final Snapshot candidate;
  private final Diff diff;
  private final boolean isForTest;
  private final long registrations;
  private final List<Prepared<?>> prepared = new ArrayList<>();
  private final List<Fault> errors = new ArrayList<>();
  private final WriteLog log = new WriteLog();
  private List<Binding<?>> late = List.of();

  PreparedChange(Bindings bindings, Snapshot candidate, Diff diff, boolean isForTest) {
    this.isForTest = isForTest;
    this.bindings = bindings;
    this.candidate = candidate;
    this.diff = diff;
    registrations = bindings.registrations();
    for (Binding<?> binding : bindings.alwaysCheckedOrAt(diff.touched())) {
      if (binding.isTouchedBy(diff) || binding.isDegraded() || binding.isStale) {
        prepare(binding);
      }
    }
  }

  private void prepare(Binding<?> binding) {
    Prepared<?> attempt = bindings.prepare(binding, candidate, List.of());
    attempt.isForTest = isForTest && binding.isTouchedBy(diff);
    // One that already serves a fallback must not block changes that make it no worse. A stale one
    // has missed a change that is in effect already, and is too late to refuse that.
    if (attempt.isValid()
        || attempt.isForTest
        || binding.alreadyHas(attempt.faults)
        || (binding.isStale && !binding.isTouchedBy(diff))) {
      prepared.add(attempt);
      return;
    }
    for (Fault fault : attempt.faults) {
      if (!fault.isWarning() && !errors.contains(fault)) {
        errors.add(fault);
      }
    }
  }

  /** Returns why the candidate is refused. If there is nothing, it may be committed. */
  public List<Fault> errors() {
    return errors;
  }

  /** Makes the writes that can fail. Returns why the candidate is refused, or nothing. */
  public List<Fault> write() {
    for (int i = 0; i < prepared.size() && log.errors().isEmpty(); i++) {
      prepared.get(i).write(log);
    }
    return log.errors();
  }

  /** Returns the readers that are known by now not to take their new values, with the reasons. */
  public Map<String, String> leftAlone() {
    Map<String, String> readers = new HashMap<>();
    prepared.forEach(one -> one.addLeftAlone(readers));
    return readers;
  }

  /** Returns the edits of the app's own files that are part of this change. */
  public List<AppEdit> editsOfAppsFiles(Snapshot before) {
    List<AppEdit> edits = new ArrayList<>();
    prepared.forEach(one -> one.binding.addEdits(before, candidate, edits));
    return edits;
  }

  /** Puts back what {@link #write} has written, for a candidate that will not be in effect. */
  public void takeBack() {
    for (Fault failure : log.takeBack()) {
      bindings.report(failure);
    }
  }

  /** From now on, a class that initializes binds against the candidate. */
  public void begin() {
    late = bindings.moveTo(candidate, diff, prepared, registrations);
  }

  /** Gives the bindings their values. */
  public void commit() {
    for (Prepared<?> ready : prepared) {
      bindings.commit(bindings.orFallback(ready, List.of()));
    }
    // Classes that initialized meanwhile had no say in this change, and still have the old values.
    for (Binding<?> binding : late) {
      bindings.commit(
          bindings.orFallback(bindings.prepare(binding, candidate, List.of()), List.of()));
    }
  }
}
