package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.notify.Cause;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.notify.RecordedChange;
import dev.lamina.runtime.internal.override.FleetOverrides.Change;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

/** The fleet's changes in this JVM's history, which gives them numbers of its own. */
public final class FleetHistory {
  private record Recorded(RecordedChange own, Change shared) {}

  private final Deque<Recorded> recorded = new ConcurrentLinkedDeque<>();

  FleetHistory() {}

  /** Returns what the history is to say of a change. Null stands for an expiry. */
  static Cause causeOf(@Nullable Change change, List<Key> keys) {
    if (change == null) {
      return Cause.expiryOf(keys).withNote("the fleet's override");
    }
    String note =
        change.number() == 0
            ? ""
            : "fleet change "
                + change.number()
                + (change.undoes() == 0 ? "" : ", which undoes " + change.undoes());
    Caller caller = new Caller(change.who(), FleetOverrides.FROM);
    return new Cause(change.action(), caller, keys, change.reason(), change.duration(), note);
  }

  /** Notes that a change of this JVM is one of the fleet's, if both have a number. */
  void add(@Nullable RecordedChange own, @Nullable Change shared) {
    if (own != null && shared != null && shared.number() != 0) {
      recorded.addLast(new Recorded(own, shared));
      if (recorded.size() > Limits.HISTORY) {
        recorded.removeFirst();
      }
    }
  }

  /**
   * Gives entries the fleet's numbers and times, so that all members report them alike. A change of
   * this JVM alone gets the number 0.
   */
  public List<HistoryEntry> renumber(List<HistoryEntry> entries) {
    Map<Long, Change> byOwnNumber = new HashMap<>();
    recorded.forEach(one -> byOwnNumber.put(one.own.number(), one.shared));
    return entries.stream()
        .map(
            entry -> {
              Change change = byOwnNumber.get(entry.number());
              return change == null
                  ? entry.renumbered(0, entry.time())
                  : entry.renumbered(change.number(), change.time());
            })
        .toList();
  }
}
