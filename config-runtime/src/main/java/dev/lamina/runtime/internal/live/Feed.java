package dev.lamina.runtime.internal.live;

import dev.lamina.runtime.internal.source.SourceSet;
import dev.lamina.spi.Source;
import java.util.ArrayList;
import java.util.List;

/** The slots of one set of sources. It gains a slot when a variant of a file is created. */
final class Feed {
  final SourceSet set;
  private final Engine engine;
  volatile List<Slot> slots = List.of();

  Feed(SourceSet set, Engine engine) {
    this.set = set;
    this.engine = engine;
  }

  /** Looks at every local source, and returns whether any differs from the last look. */
  boolean look() {
    List<Slot> found = new ArrayList<>();
    boolean differs = false;
    for (Source source : set.sources()) {
      Slot slot = slotOf(source);
      found.add(slot);
      differs |= !source.remote() && slot.look();
    }
    slots = found;
    return differs;
  }

  boolean hasUnofferedReading() {
    for (Slot slot : slots) {
      if (slot.hasUnofferedReading()) {
        return true;
      }
    }
    return false;
  }

  private Slot slotOf(Source source) {
    for (Slot slot : slots) {
      if (slot.source == source) {
        return slot;
      }
    }
    return new Slot(source, set, engine);
  }

  /** Looks, and takes what it sees at once. */
  void refresh() {
    look();
    for (Slot slot : slots) {
      if (slot.remote == null && slot.hasUnofferedReading()) {
        slot.vacantSince = -1;
        slot.offer(slot.seen);
      }
    }
  }
}
