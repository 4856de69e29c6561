package dev.lamina.runtime.internal.live;

import dev.lamina.runtime.internal.source.SourceSet;
import dev.lamina.spi.Source;
import java.util.ArrayList;
import java.util.List;

/** The slots of one set of sources. It gains a slot when a variant of a file is created. */
final class SourceGroup {
  final SourceSet set;
  private final Engine engine;
  volatile List<SourceVersions> slots = List.of();

  SourceGroup(SourceSet set, Engine engine) {
    this.set = set;
    this.engine = engine;
  }

  /** Looks at every local source, and returns whether any differs from the last look. */
  boolean look() {
    List<SourceVersions> found = new ArrayList<>();
    boolean differs = false;
    for (Source source : set.sources()) {
      SourceVersions slot = slotOf(source);
      found.add(slot);
      differs |= !source.remote() && slot.look();
    }
    slots = found;
    return differs;
  }

  boolean hasUnofferedReading() {
    for (SourceVersions slot : slots) {
      if (slot.hasUnofferedReading()) {
        return true;
      }
    }
    return false;
  }

  private SourceVersions slotOf(Source source) {
    for (SourceVersions slot : slots) {
      if (slot.source == source) {
        return slot;
      }
    }
    return new SourceVersions(source, set, engine);
  }

  /** Looks, and takes what it sees at once. */
  void refresh() {
    look();
    for (SourceVersions slot : slots) {
      if (slot.remote == null && slot.hasUnofferedReading()) {
        slot.emptySince = -1;
        slot.offer(slot.seen);
      }
    }
  }
}
