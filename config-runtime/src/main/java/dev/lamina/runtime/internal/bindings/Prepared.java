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
    binding.faults = faults;
    binding.defaultInputs = defaultInputs;
    if (isValid || (value != null && binding.takesPartialValues())) {
      binding.commit(value, snapshot);
    }
  }
}
