package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.notify.Cause;
import java.util.List;

/**
 * The overrides as a change would leave them.
 *
 * @param stored what changes in the state folder
 * @param notes sentences for the operator
 * @param undone the number of the change that it takes back, or 0
 */
record OverridePlan(
    Cause cause, OverrideSets next, List<StoredSwap> stored, List<String> notes, long undone) {
  OverridePlan(Cause cause, OverrideSets next) {
    this(cause, next, List.of(), List.of(), 0);
  }

  /** It runs under the committer's lock, where no code of the app's may be asked. */
  interface Maker {
    OverridePlan from(OverrideSets current);
  }
}
