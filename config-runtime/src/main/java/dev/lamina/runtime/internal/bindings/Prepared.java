package dev.lamina.runtime.internal.bindings;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A binding's answer to one snapshot. */
final class Prepared<V> {
  final Binding<V> binding;
  final Snapshot snapshot;
  private @Nullable V value;
  private final boolean isValid;
  private final Map<Key, Key> defaultInputs;

  /** What to show once this is committed. */
  List<Fault> faults;

  /**
   * Whether it is for the values of a test, or for their end. No earlier value may then live on.
   */
  boolean isForTest;

  Prepared(Binding<V> binding, Snapshot snapshot, Binder binder) {
    this.binding = binding;
    this.snapshot = snapshot;
    try {
      value = binding.prepare(snapshot, binder);
    } catch (OutOfMemoryError e) {
      // This says nothing about the value, so the change is not refused but tried again.
      throw e;
    } catch (Exception | Error e) {
      binder.error(
          snapshot.node(binding.keys().get(0)), "can't be bound: " + StackTraces.describe(e));
    }
    faults = binder.faults();
    defaultInputs = binder.defaultInputs();
    isValid = !Fault.anyError(faults);
  }

  boolean isValid() {
    return isValid;
  }

  void addLeftAlone(Map<String, String> readers) {
    binding.addLeftAlone(value, readers);
  }

  void write(WriteLog log) {
    try {
      if (isValid) {
        binding.write(value, log);
      }
    } catch (OutOfMemoryError e) {
      throw e;
    } catch (Exception | Error e) {
      String message = "did not take its value: " + StackTraces.describe(e);
      log.refuse(Fault.error(binding.status().target(), "", message));
    }
  }

  /** One that is not valid leaves the binding's value as it is, and only shows its problems. */
  void commit() {
    boolean isVacant = isForTest && !isValid;
    binding.faults = isVacant ? List.of() : faults;
    binding.vacancy = isVacant ? faults : isValid ? List.of() : binding.vacancy;
    binding.defaultInputs = defaultInputs;
    if (isForTest) {
      binding.commitForTest(isValid ? value : null, snapshot);
    } else if (isValid || (value != null && binding.takesPartialValues())) {
      binding.commit(value, snapshot);
    }
  }
}
