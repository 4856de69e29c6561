package dev.lamina.agent.weave;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The instances of one class, held weakly. It sweeps itself after a garbage collection: a reference
 * queue falls behind when objects are made in a tight loop, and the heap fills with dead
 * references. The caller synchronizes.
 */
final class Instances {
  private static final int SMALLEST = 16;
  private static final int ADDS_BETWEEN_LOOKS = 256;

  private WeakReference<?>[] references = new WeakReference<?>[SMALLEST];
  private int size;
  private int sizeAfterSweep;
  private WeakReference<Object> untilNextCollection = new WeakReference<>(new Object());

  void add(Object instance) {
    // Waiting for an eighth more bounds the cost for each instance, however many live long.
    if (size % ADDS_BETWEEN_LOOKS == 0
        && size - sizeAfterSweep > sizeAfterSweep / 8
        && untilNextCollection.refersTo(null)) {
      sweep();
    }
    if (size == references.length) {
      references = Arrays.copyOf(references, size * 2);
    }
    references[size++] = new WeakReference<>(instance);
  }

  private void sweep() {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (!references[i].refersTo(null)) {
        references[kept++] = references[i];
      }
    }
    Arrays.fill(references, kept, size, null);
    // A fresh array is in the young generation, where writing to it is cheap for the collector.
    references = Arrays.copyOf(references, Math.max(SMALLEST, kept * 2));
    size = kept;
    sizeAfterSweep = kept;
    untilNextCollection = new WeakReference<>(new Object());
  }

  int size() {
    return size;
  }

  /** Returns an instance, or null if it has been collected. */
  @Nullable Object get(int position) {
    return references[position].get();
  }
}
