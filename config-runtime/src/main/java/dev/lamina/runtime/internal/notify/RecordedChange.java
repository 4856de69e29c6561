package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;
import java.util.stream.Stream;

/** One change, expiry or refusal of this run. */
public final class RecordedChange {
  final List<KeyChange> keys;

  /** With an audit file, it is 0 until that has been asked for the next. */
  volatile long number;

  RecordedChange(List<KeyChange> keys) {
    this.keys = keys;
  }

  /** Returns its number, which is known once {@link History#flush} has returned. */
  public long number() {
    return number;
  }

  Stream<HistoryEntry> entriesMaskedBy(Snapshot tree) {
    return keys.stream().map(key -> key.maskedBy(tree, number));
  }
}
