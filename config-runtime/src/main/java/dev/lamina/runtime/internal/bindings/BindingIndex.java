package dev.lamina.runtime.internal.bindings;

import dev.lamina.runtime.internal.keys.Key;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.WeakHashMap;

/**
 * Holds bindings weakly, and finds them by key, so that a change costs nothing for those that it
 * does not touch. The caller synchronizes.
 */
final class BindingIndex {
  private static final class Registration extends WeakReference<Binding<?>> {
    final long number;

    Registration(Binding<?> binding, long number) {
      super(binding);
      this.number = number;
    }
  }

  private List<Registration> inOrder = new ArrayList<>();
  private Map<Key, List<Registration>> byKey = new HashMap<>();

  /**
   * Those that each change has to look at: they have a problem, lack their value, or depend on more
   * than their own keys.
   */
  private final Set<Binding<?>> alwaysChecked = Collections.newSetFromMap(new WeakHashMap<>());

  private long count;
  private int purgeAt = 64;

  /** Returns how many have ever been added. */
  long count() {
    return count;
  }

  void add(Binding<?> binding) {
    binding.number = ++count;
    add(new Registration(binding, count), binding, inOrder, byKey);
    noteState(binding);
    if (inOrder.size() > purgeAt) {
      purge();
    }
  }

  private static void add(
      Registration registration,
      Binding<?> binding,
      List<Registration> list,
      Map<Key, List<Registration>> map) {
    list.add(registration);
    for (Key key : binding.keys()) {
      List<Registration> others = map.get(key);
      if (others == null) {
        others = new ArrayList<>(1);
        map.put(key, others);
      }
      others.add(registration);
    }
  }

  private void purge() {
    List<Registration> list = new ArrayList<>();
    Map<Key, List<Registration>> map = new HashMap<>();
    for (Registration registration : inOrder) {
      Binding<?> binding = registration.get();
      if (binding != null && !binding.isClosed) {
        add(registration, binding, list, map);
      }
    }
    inOrder = list;
    byKey = map;
    purgeAt = 64 + 2 * list.size();
  }

  /** Call it whenever a binding's problems, or the keys that it depends on, may have changed. */
  void noteState(Binding<?> binding) {
    boolean isAlwaysChecked =
        binding.isStale
            || !binding.faults.isEmpty()
            || binding.notice() != null
            || !binding.defaultInputs.isEmpty()
            || binding.followsEveryChange();
    if (isAlwaysChecked && binding.number > 0) {
      alwaysChecked.add(binding);
    } else {
      alwaysChecked.remove(binding);
    }
  }

  /** Returns those that were added after the first so many, in order. */
  List<Binding<?>> since(long earlierCount) {
    List<Binding<?>> bindings = new ArrayList<>();
    for (int i = inOrder.size() - 1; i >= 0 && inOrder.get(i).number > earlierCount; i--) {
      Binding<?> binding = inOrder.get(i).get();
      if (binding != null) {
        bindings.add(binding);
      }
    }
    Collections.reverse(bindings);
    return bindings;
  }

  /** Returns those that are always checked or are bound to one of the keys, in order. */
  Collection<Binding<?>> alwaysCheckedOrAt(Set<Key> keys) {
    Map<Long, Binding<?>> found = new TreeMap<>();
    for (Binding<?> binding : alwaysChecked) {
      found.put(binding.number, binding);
    }
    for (Key key : keys) {
      for (Registration registration : byKey.getOrDefault(key, List.of())) {
        Binding<?> binding = registration.get();
        if (binding != null) {
          found.put(registration.number, binding);
        }
      }
    }
    return found.values();
  }
}
