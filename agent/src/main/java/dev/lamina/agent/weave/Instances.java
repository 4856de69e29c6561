package dev.lamina.agent.weave;

import dev.lamina.runtime.internal.watch.Scheduler;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The instances of one class, held weakly.
 *
 * <p>A weak reference for each of millions of short-lived objects overflows the survivor space, and
 * fills the old generation with garbage. So objects that are made in a tight loop share one: they
 * all point to an array of themselves, which dies with the last of them. An array that survives a
 * collection is taken apart, so that one object does not keep its neighbours alive.
 */
final class Instances {
  private static final int BATCH = 64;
  private static final long NANOS_OF_A_TIGHT_BATCH = BATCH * 1000L;
  private static final long NANOS_BETWEEN_LOOKS = 1_000_000_000L;

  private final Field link;
  private final Scheduler scheduler;
  private List<WeakReference<Object>> singles = new ArrayList<>();
  private List<WeakReference<@Nullable Object[]>> batches = new ArrayList<>();
  private @Nullable WeakReference<@Nullable Object[]> open;
  private WeakReference<Object> untilNextCollection = new WeakReference<>(new Object());
  private int position;
  private long lastBatchAt = Long.MIN_VALUE;
  private int singlesAfterSweep;
  private boolean isLookDue;

  /** Takes the woven field by which an instance keeps its batch alive. */
  Instances(Field link, Scheduler scheduler) {
    this.link = link;
    this.scheduler = scheduler;
  }

  synchronized void add(Object instance) {
    @Nullable Object[] batch = position == BATCH ? nextBatch() : open == null ? null : open.get();
    if (batch == null) {
      singles.add(new WeakReference<>(instance));
    } else {
      batch[position] = instance;
      setLink(instance, batch);
    }
    position++;
  }

  /** Leaves an instance out from now on. Marking it takes no search, as removing it would. */
  void release(Object instance) {
    setLink(instance, this);
  }

  boolean isReleased(Object instance) {
    try {
      return link.get(instance) == this;
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(link + " was opened, but can't be read", e);
    }
  }

  private void setLink(Object instance, Object target) {
    try {
      link.set(instance, target);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(link + " was opened, but can't be written", e);
    }
  }

  /** Returns null unless the last instances came so fast that they can't be large. */
  private @Nullable Object @Nullable [] nextBatch() {
    sweepIfCollected();
    long now = scheduler.now();
    boolean isTight = lastBatchAt > now - NANOS_OF_A_TIGHT_BATCH;
    lastBatchAt = now;
    position = 0;
    open = null;
    if (!isTight) {
      return null;
    }
    @Nullable Object[] batch = new Object[BATCH];
    open = new WeakReference<>(batch);
    batches.add(open);
    lookLater();
    return batch;
  }

  /** A reference queue would fall behind a tight loop, so this goes by the collections. */
  private void sweepIfCollected() {
    if (!untilNextCollection.refersTo(null)) {
      return;
    }
    untilNextCollection = new WeakReference<>(new Object());
    for (WeakReference<@Nullable Object[]> reference : batches) {
      @Nullable Object[] batch = reference.get();
      if (batch != null) {
        for (Object instance : batch) {
          if (instance != null) {
            singles.add(new WeakReference<>(instance));
          }
        }
        Arrays.fill(batch, null);
      }
    }
    batches = new ArrayList<>();
    open = null;
    // Waiting for an eighth more bounds the cost for each instance, however many live long.
    if (singles.size() - singlesAfterSweep > singlesAfterSweep / 8) {
      List<WeakReference<Object>> alive = new ArrayList<>();
      for (WeakReference<Object> single : singles) {
        if (!single.refersTo(null)) {
          alive.add(single);
        }
      }
      singles = alive;
      singlesAfterSweep = alive.size();
    }
  }

  /** The last batches must be taken apart even if no further instance is ever made. */
  private void lookLater() {
    if (!isLookDue) {
      isLookDue = true;
      WeakReference<Instances> self = new WeakReference<>(this);
      scheduler.at(scheduler.now() + NANOS_BETWEEN_LOOKS, () -> look(self.get()));
    }
  }

  private static void look(@Nullable Instances instances) {
    if (instances != null) {
      synchronized (instances) {
        instances.isLookDue = false;
        instances.sweepIfCollected();
        if (!instances.batches.isEmpty()) {
          instances.lookLater();
        }
      }
    }
  }

  /** Returns all that have been neither collected nor released. */
  synchronized List<Object> all() {
    List<Object> all = new ArrayList<>();
    for (WeakReference<Object> single : singles) {
      addIfPresent(single.get(), all);
    }
    for (WeakReference<@Nullable Object[]> reference : batches) {
      @Nullable Object[] batch = reference.get();
      for (int i = 0; batch != null && i < BATCH; i++) {
        addIfPresent(batch[i], all);
      }
    }
    return all;
  }

  private void addIfPresent(@Nullable Object instance, List<Object> all) {
    if (instance != null && !isReleased(instance)) {
      all.add(instance);
    }
  }
}
