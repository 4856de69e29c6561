package dev.lamina.agent.weave;

import dev.lamina.runtime.internal.watch.Scheduler;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The bound settings of one class, and how later values reach its fields. The monitor orders
 * changes against constructors, and no code of the app runs under it.
 */
final class BoundFields {
  /** Null until it is bound. */
  private final @Nullable FieldBinding[] bound;

  /** Null unless an instance field is live. */
  private @Nullable Instances instances;

  /** Counts the changes of live fields. */
  private volatile int version;

  /** Null once the class is initialized. Until then, any other thread's write would block. */
  private @Nullable Thread initializer = Thread.currentThread();

  BoundFields(int settings) {
    bound = new FieldBinding[settings];
  }

  /** Takes the woven field by which an instance keeps its batch alive. */
  void trackInstances(Field link, Scheduler scheduler) {
    instances = instances == null ? new Instances(link, scheduler) : instances;
  }

  synchronized @Nullable FieldBinding get(int index) {
    return bound[index];
  }

  /** For each constructor's sake. It may give null for one that another thread has just bound. */
  @Nullable FieldBinding getWithoutLock(int index) {
    return bound[index];
  }

  /** Two threads may both make a first instance, since neither may wait. The first to end wins. */
  synchronized void install(List<FieldBinding> made) {
    for (FieldBinding binding : made) {
      int index = binding.declared.index();
      if (bound[index] == null) {
        binding.isInstalled = true;
        bound[index] = binding;
      } else {
        binding.follower().close();
      }
    }
  }

  synchronized void writeStatic(int index) {
    Objects.requireNonNull(bound[index]).writeTo(null);
  }

  /** Returns the version, which a constructor notes before it reads any value. */
  int version() {
    return version;
  }

  /** Makes a new instance follow changes. */
  void track(Object instance) {
    if (instances != null) {
      instances.add(instance);
    }
  }

  /** Gives an instance its own defaults back, and no values from now on. */
  synchronized void release(Object instance) {
    if (instances != null) {
      instances.release(instance);
      for (FieldBinding binding : bound) {
        if (binding != null && !binding.declared.isStatic() && !binding.declared.isByRule()) {
          binding.writeDefaultTo(instance);
        }
      }
    }
  }

  /** Repeats the changes since a version, which a constructor may have missed or overwritten. */
  void catchUp(Object instance, int since) {
    if (since != version) {
      writeChangesSince(instance, since);
    }
  }

  private synchronized void writeChangesSince(Object instance, int since) {
    if (instances != null && instances.isReleased(instance)) {
      return;
    }
    for (FieldBinding binding : bound) {
      if (binding != null && !binding.declared.isStatic() && binding.changedAt - since > 0) {
        binding.writeTo(instance);
      }
    }
  }

  /**
   * Writes the changes that had to wait for the static initializer, and returns all that is bound.
   */
  synchronized List<FieldBinding> endInitialization() {
    initializer = null;
    List<FieldBinding> all = new ArrayList<>();
    for (FieldBinding binding : bound) {
      if (binding != null) {
        all.add(binding);
        if (binding.changedAt > 0) {
          binding.writeChange(holders(binding));
        }
      }
    }
    return all;
  }

  synchronized void close() {
    for (FieldBinding binding : bound) {
      if (binding != null) {
        binding.follower().close();
      }
    }
  }

  /** Takes a new value, and returns whether the field got it. A bound-once field does only once. */
  synchronized boolean commit(FieldBinding binding, @Nullable Object value) {
    if (binding.isInstalled && !binding.isLive()) {
      return false;
    }

    binding.value = value;
    if (binding.isInstalled) {
      binding.changedAt = version + 1;
      version = binding.changedAt;
      if (initializer == null || initializer == Thread.currentThread()) {
        binding.writeChange(holders(binding));
      }
    }
    return true;
  }

  /** Returns the holders of a live field: the instances, or one null for a static field. */
  private List<? extends @Nullable Object> holders(FieldBinding binding) {
    if (binding.declared.isStatic()) {
      return Collections.singletonList(null);
    }
    return instances == null ? List.of() : instances.all();
  }

  /** Returns none while the class initializes, when reading its fields would block. */
  synchronized List<? extends @Nullable Object> readableHolders(FieldBinding binding) {
    return initializer == null ? holders(binding) : List.of();
  }
}
