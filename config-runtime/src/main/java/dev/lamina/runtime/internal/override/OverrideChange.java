package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.commit.Trial;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.ListenerResults;
import dev.lamina.runtime.internal.notify.RecordedChange;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A change of overrides that is in effect, or that was only tried. */
public final class OverrideChange {
  final OverridePlan plan;
  final List<OverrideSets.Swap> swaps;
  private final @Nullable Trial trial;
  private final @Nullable RecordedChange recorded;

  /** Stays empty for a change by the app's code, which waits for no listener. */
  ListenerResults listeners = ListenerResults.none();

  OverrideChange(
      OverridePlan plan,
      List<OverrideSets.Swap> swaps,
      @Nullable Trial trial,
      @Nullable RecordedChange recorded) {
    this.plan = plan;
    this.swaps = swaps;
    this.trial = trial;
    this.recorded = recorded;
  }

  /** Returns the keys that were set, or whose overrides were removed or put back. */
  public List<Key> keys() {
    return plan.cause().keys();
  }

  /** Returns the keys that had an override before, and have another or none now. */
  public List<Key> replaced() {
    return swaps.stream()
        .filter(swap -> swap.before().runtime() != null || swap.before().persisted() != null)
        .map(OverrideSets.Swap::key)
        .toList();
  }

  public boolean leavesOverrideOf(Key key) {
    return plan.next().runtime().get(key) != null || plan.next().persisted().get(key) != null;
  }

  /** Returns how many overrides there are with this change. */
  public int overridesLeft() {
    return plan.next().size();
  }

  public List<String> notes() {
    return plan.notes();
  }

  /** Returns what a dry run has found, or null for a real change. */
  public @Nullable Trial trial() {
    return trial;
  }

  /** Returns its number in the history, or 0 if nothing has changed. */
  public long number() {
    return recorded == null ? 0 : recorded.number();
  }

  /** Returns the number of the change that it takes back, or 0. */
  public long undone() {
    return plan.undone();
  }

  public ListenerResults listeners() {
    return listeners;
  }
}
