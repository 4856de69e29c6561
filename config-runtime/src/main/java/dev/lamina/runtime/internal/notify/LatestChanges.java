package dev.lamina.runtime.internal.notify;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The latest changes, as many as it takes to have so many keys. Each is kept whole. */
final class LatestChanges {
  private final int mostKeys;
  private final Deque<RecordedChange> changes = new ArrayDeque<>();
  private int keys;

  LatestChanges(int mostKeys) {
    this.mostKeys = mostKeys;
  }

  /** Returns how many older ones have had to go. */
  synchronized int add(RecordedChange change) {
    changes.addLast(change);
    keys += change.keys.size();
    int dropped = 0;
    for (; keys - changes.getFirst().keys.size() >= mostKeys; dropped++) {
      keys -= changes.removeFirst().keys.size();
    }
    return dropped;
  }

  /** Takes what {@link #all} has returned earlier. */
  synchronized void remove(List<RecordedChange> oldest) {
    for (RecordedChange change : oldest) {
      if (changes.peekFirst() == change) {
        keys -= changes.removeFirst().keys.size();
      }
    }
  }

  synchronized List<RecordedChange> all() {
    return List.copyOf(changes);
  }
}
