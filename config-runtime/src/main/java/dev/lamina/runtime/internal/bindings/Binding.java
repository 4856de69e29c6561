package dev.lamina.runtime.internal.bindings;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.loaders.ContextLoader;
import dev.lamina.runtime.internal.notify.AppEdit;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Something that follows part of the tree, such as a field or the log levels. It first prepares a
 * value from a candidate, where it may refuse, and commits that once all others have agreed.
 *
 * <p>It is held weakly, and lasts as long as its owner keeps it.
 *
 * @param <V> the prepared value
 */
public abstract class Binding<V> {
  private final List<Key> keys;

  /** The warnings of the value in effect, and errors if that is only a fallback. */
  volatile List<Fault> faults = List.of();

  /**
   * The {@link Binder#defaultInputs} of the value in effect, which it follows beside its own keys.
   */
  volatile Map<Key, Key> defaultInputs = Map.of();

  /**
   * Why it has no value at all, as when a test has ended that gave a required one. That is no
   * problem of the app's.
   */
  volatile List<Fault> vacancy = List.of();

  /** True from just before a snapshot is published until this has taken its value from it. */
  volatile boolean isStale;

  volatile boolean isClosed;

  /** Its place in the order of registration, from 1. */
  long number;

  final ContextLoader contextLoader = new ContextLoader();

  /** Creates a binding that is prepared again whenever anything at or below a key changes. */
  protected Binding(List<Key> keys) {
    this.keys = keys;
  }

  public final List<Key> keys() {
    return keys;
  }

  /** Ends this binding for good: it gets no values, refuses nothing and shows no problems. */
  public final void close() {
    isClosed = true;
  }

  /** Works out the value and changes nothing. To refuse, give the binder an error. */
  protected abstract @Nullable V prepare(Snapshot candidate, Binder binder);

  /**
   * Makes the writes that can fail, such as calls of another's setters. It comes once all bindings
   * have agreed and before anyone sees the candidate, and is taken back if the change then fails.
   * The first value, which a binding gets as it registers, is only committed.
   */
  protected void write(@Nullable V value, WriteLog log) {}

  /** Adds the name of each reader that a prepared value will not reach, with the reason. */
  protected void addLeftAlone(@Nullable V value, Map<String, String> readers) {}

  /** Adds, for the history, the edit of an app's own file that this binding passes on. */
  protected void addEdits(Snapshot before, Snapshot after, List<AppEdit> edits) {}

  /** Says whether it is prepared for each change, also one that leaves all values as they are. */
  protected boolean followsEveryChange() {
    return false;
  }

  /** Puts a prepared value into effect. It must be quick, and may be repeated. */
  protected abstract void commit(@Nullable V value, Snapshot snapshot);

  /**
   * Commits for a test. If there is a {@link #vacancy}, the value is null, and the last one should
   * go.
   */
  protected void commitForTest(@Nullable V value, Snapshot snapshot) {
    if (vacancy.isEmpty()) {
      commit(value, snapshot);
    }
  }

  /** Returns why it has no value since a test's values came or went, or nothing. */
  public final List<Fault> vacancy() {
    return vacancy;
  }

  /**
   * Says whether a value with errors is committed when no version of the tree is free of them, as
   * after a late start. It suits a set of independent entries, whose bad ones are left out.
   */
  protected boolean takesPartialValues() {
    return false;
  }

  /** Returns the loader of the app's classes that this binds, if it has any. */
  protected @Nullable ClassLoader loader() {
    return null;
  }

  /** Returns the {@code @Setting} field that it binds, if it is for one. */
  protected @Nullable SettingField setting() {
    return null;
  }

  /** Returns the values that the field has been given, in a few instances, if those are known. */
  protected List<? extends @Nullable Object> heldValues() {
    return List.of();
  }

  /** Describes the binding for operators. */
  protected abstract BindingStatus status();

  /** Says whether operators see it. One that only keeps books for another is left out. */
  protected boolean isListed() {
    return true;
  }

  /** Adds what a key at or below one of its own means for it, if it reads that key. */
  protected void addVerdicts(Node node, List<Verdict> verdicts) {}

  /** Returns the single keys that it reads, as far as they can be named. */
  protected Collection<Key> keysRead() {
    return keys;
  }

  /**
   * Returns the verdict of a reader that follows changes, unless it has to do with an older value.
   */
  protected final Verdict applied(String reader, String note) {
    return isDegraded()
        ? new Verdict(
            Verdict.Kind.NEEDS_RESTART, reader, "it has an older value; see the problems", true)
        : Verdict.applied(reader, note);
  }

  /** Returns a warning that holds until the next commit, such as that a change needs a restart. */
  protected @Nullable Fault notice() {
    return null;
  }

  /** Adds problems that come and go between changes. It must {@link #followsEveryChange}. */
  protected void addProblems(List<Fault> problems) {}

  final boolean isTouchedBy(Diff diff) {
    for (Key key : keys) {
      if (diff.touches(key)) {
        return true;
      }
    }
    for (Key input : defaultInputs.keySet()) {
      if (diff.touches(input)) {
        return true;
      }
    }
    return followsEveryChange();
  }

  /** Says whether the tree has a value that does not bind, so that an older one serves. */
  protected final boolean isDegraded() {
    return Fault.anyError(faults);
  }

  final boolean alreadyHas(List<Fault> others) {
    for (Fault other : others) {
      if (!other.isWarning()
          && faults.stream()
              .noneMatch(
                  own -> own.key().equals(other.key()) && own.message().equals(other.message()))) {
        return false;
      }
    }
    return true;
  }
}
