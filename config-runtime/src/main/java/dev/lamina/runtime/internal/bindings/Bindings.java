package dev.lamina.runtime.internal.bindings;

import dev.lamina.ConfigException;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.loaders.AppLoaders;
import dev.lamina.runtime.internal.loaders.ContextLoader;
import dev.lamina.runtime.internal.notify.Problems;
import dev.lamina.runtime.internal.readers.KeyCoverage;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.ProblemSource;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All bindings of a configuration. This object's monitor orders registering against a change, and
 * no code of the app ever runs under it.
 */
public final class Bindings implements ProblemSource {
  private final boolean isStrict;
  private final AppLoaders loaders;
  private final Problems problems;
  private final BindingIndex index = new BindingIndex();
  private final Fallbacks fallbacks = new Fallbacks();

  /**
   * What a new binding is bound against. It binds without any lock, and registers only if this is
   * still the same. A change moves it on, and then serves whatever registered while it was
   * prepared.
   */
  private volatile Snapshot latest;

  public Bindings(Snapshot first, boolean isStrict, AppLoaders loaders, Problems problems) {
    this.latest = first;
    this.isStrict = isStrict;
    this.loaders = loaders;
    this.problems = problems;
  }

  /** Takes the first version, before anything has registered. */
  public void startFrom(Snapshot first) {
    latest = first;
  }

  /**
   * Gives bindings their first values, and makes them follow changes. Where the current value does
   * not bind, the last one that does serves, and the problem is reported.
   *
   * @throws ConfigException with the problems of all those that no version fits; none is registered
   */
  public void register(List<? extends Binding<?>> bindings) {
    register(bindings, keysOf(bindings), List.of(), false);
  }

  /**
   * As {@link #register(List)}, for some of a class's bindings.
   *
   * @param siblings the keys of all of the class's that have yet to register, which are not unknown
   * @param errors those already found, which join any new ones
   */
  public void register(
      List<? extends Binding<?>> bindings, List<Key> siblings, List<Fault> errors) {
    register(bindings, siblings, errors, false);
  }

  /** As {@link #register}, but one that no version fits only waits for a change that mends it. */
  public void registerTolerantly(List<? extends Binding<?>> bindings) {
    register(bindings, keysOf(bindings), List.of(), true);
  }

  private void register(
      List<? extends Binding<?>> bindings,
      List<Key> siblings,
      List<Fault> errors,
      boolean tolerant) {
    Snapshot seen = latest;
    List<? extends Binding<?>> stale = bindings;
    while (true) {
      bindAll(stale, siblings, seen, new ArrayList<>(errors), tolerant);
      Snapshot newer = addIfCurrent(bindings, seen);
      if (newer == seen) {
        break;
      }
      stale = touched(bindings, new Diff(seen, newer));
      seen = newer;
    }
    for (Binding<?> binding : bindings) {
      if (!binding.faults.isEmpty()) {
        List<Fault> unused = problems.logNew();
        return;
      }
    }
  }

  private static List<Binding<?>> touched(List<? extends Binding<?>> bindings, Diff diff) {
    List<Binding<?>> touched = new ArrayList<>();
    for (Binding<?> binding : bindings) {
      if (binding.isTouchedBy(diff)) {
        touched.add(binding);
      }
    }
    return touched;
  }

  private void bindAll(
      List<? extends Binding<?>> bindings,
      List<Key> siblings,
      Snapshot snapshot,
      List<Fault> errors,
      boolean tolerant) {
    List<Prepared<?>> prepared = new ArrayList<>();
    for (Binding<?> binding : bindings) {
      Prepared<?> best = orFallback(prepare(binding, snapshot, siblings), siblings);
      prepared.add(best);
      if (!best.isValid()) {
        errors.addAll(best.faults);
      }
    }
    if (!errors.isEmpty() && !tolerant) {
      throw new ConfigException(errors);
    }
    for (Prepared<?> ready : prepared) {
      commit(ready);
    }
  }

  private synchronized Snapshot addIfCurrent(List<? extends Binding<?>> bindings, Snapshot seen) {
    if (latest == seen) {
      for (Binding<?> binding : bindings) {
        index.add(binding);
      }
    }
    return latest;
  }

  /** Has a binding that holds no value show the problems that it finds in the current version. */
  public void checkAgain(Binding<?> binding) {
    if (!binding.isClosed) {
      commit(prepare(binding, latest, List.of()));
    }
  }

  /** Binds whatever a candidate touches, and changes nothing. */
  public PreparedChange prepare(Snapshot candidate, Diff diff, boolean isForTest) {
    return new PreparedChange(this, candidate, diff, isForTest);
  }

  void commit(Prepared<?> ready) {
    try {
      ready.commit();
    } catch (OutOfMemoryError e) {
      // The binding stays stale, and gets its value when the change is finished.
      throw e;
    } catch (Exception | Error e) {
      // The other bindings must still get their values.
      String message = "did not take its value: " + StackTraces.describe(e);
      problems.report(Fault.error(ready.binding.status().target(), "", message));
    }
    ready.binding.isStale = false;
    noteState(ready.binding);
  }

  void report(Fault fault) {
    problems.report(fault);
  }

  Prepared<?> prepare(Binding<?> binding, Snapshot snapshot, List<Key> siblings) {
    ClassLoader own = ContextLoader.swap(binding.contextLoader.choose(binding.loader(), loaders));
    try {
      return new Prepared<>(binding, snapshot, binder(siblings));
    } finally {
      ContextLoader.swap(own);
    }
  }

  /** Returns a valid answer if any version gives one, with the problems of the first attempt. */
  Prepared<?> orFallback(Prepared<?> first, List<Key> siblings) {
    if (!first.isValid() && !first.isForTest) {
      for (Snapshot older : fallbacks.of(first.snapshot, first.faults)) {
        Prepared<?> attempt = prepare(first.binding, older, siblings);
        if (attempt.isValid()) {
          attempt.faults = first.faults;
          return attempt;
        }
      }
    }
    return first;
  }

  /** Returns a binder that knows the bound keys, including those of bindings yet to register. */
  public Binder binder(List<Key> siblings) {
    return new Binder(
        isStrict,
        new Iterable<>() {
          private @Nullable List<Key> keys;

          @Override
          public Iterator<Key> iterator() {
            if (keys == null) {
              keys = keysOf(all());
              keys.addAll(siblings);
            }
            return keys.iterator();
          }
        });
  }

  private static List<Key> keysOf(List<? extends Binding<?>> bindings) {
    List<Key> keys = new ArrayList<>();
    for (Binding<?> binding : bindings) {
      keys.addAll(binding.keys());
    }
    return keys;
  }

  /**
   * Moves on to a candidate that is about to be in effect. The bindings that it touches are marked
   * as stale first, so that a full heap can delay their values but not lose them.
   *
   * @return those that the change touches among the bindings that registered after the given count
   */
  synchronized List<Binding<?>> moveTo(
      Snapshot candidate, Diff diff, List<Prepared<?>> prepared, long count) {
    List<Binding<?>> late = touched(index.since(count), diff);
    for (Binding<?> binding : late) {
      markStale(binding);
    }
    for (Prepared<?> ready : prepared) {
      markStale(ready.binding);
    }
    fallbacks.remember(latest, candidate);
    latest = candidate;
    return late;
  }

  private void markStale(Binding<?> binding) {
    binding.isStale = true;
    index.noteState(binding);
  }

  /** Must be called when a binding gains a notice other than by a commit. */
  public synchronized void noteState(Binding<?> binding) {
    index.noteState(binding);
  }

  synchronized long registrations() {
    return index.count();
  }

  List<Binding<?>> all() {
    List<Binding<?>> all;
    synchronized (this) {
      all = index.since(0);
    }
    return running(all);
  }

  /** Returns those that each change has to look at, and those that are bound to one of the keys. */
  List<Binding<?>> alwaysCheckedOrAt(Set<Key> keys) {
    Collection<Binding<?>> found;
    synchronized (this) {
      found = index.alwaysCheckedOrAt(keys);
    }
    return running(found);
  }

  /** Leaves out those of undeployed web apps too, which must not refuse a change for the others. */
  private List<Binding<?>> running(Collection<Binding<?>> bindings) {
    List<Binding<?>> running = new ArrayList<>();
    for (Binding<?> binding : bindings) {
      if (!binding.isClosed && !loaders.isStopped(binding.loader())) {
        running.add(binding);
      }
    }
    return running;
  }

  @Override
  public void addProblems(List<Fault> problems) {
    for (Binding<?> binding : alwaysCheckedOrAt(Set.of())) {
      for (Fault fault : binding.faults) {
        if (!problems.contains(fault)) {
          problems.add(fault);
        }
      }
      Fault notice = binding.notice();
      if (notice != null) {
        problems.add(notice);
      }
      binding.addProblems(problems);
    }
  }

  /** Returns the faults that keep any binding of a key from having that key's value. */
  public List<Fault> whyNotTaken(Key key) {
    List<Fault> faults = new ArrayList<>();
    for (Binding<?> binding : alwaysCheckedOrAt(Set.copyOf(List.of(key.steps())))) {
      SettingField setting = binding.setting();
      if (setting != null
          ? KeyCoverage.of(setting).covers(key)
          : binding.keys().stream().anyMatch(key::startsWith)) {
        Stream.concat(binding.faults.stream(), binding.vacancy.stream())
            .filter(fault -> !fault.isWarning())
            .forEach(faults::add);
        Stream.ofNullable(setting == null ? null : binding.notice()).forEach(faults::add);
      }
    }
    return faults;
  }

  public List<BindingStatus> statuses() {
    return all().stream().filter(Binding::isListed).map(Binding::status).toList();
  }

  /** Says whether something is bound to a key, or to a section that it is in. */
  public boolean isBound(Key key) {
    for (Key bound : keysOf(all())) {
      if (!bound.isRoot() && key.startsWith(bound)) {
        return true;
      }
    }
    return false;
  }

  public Listing listing() {
    Set<Key> bound = new HashSet<>(keysOf(all()));
    return new Listing(
        key -> {
          for (; !key.isRoot(); key = key.parent()) {
            if (bound.contains(key)) {
              return true;
            }
          }
          return false;
        });
  }
}
