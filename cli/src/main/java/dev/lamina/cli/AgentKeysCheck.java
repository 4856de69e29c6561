package dev.lamina.cli;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.tree.Snapshot;

/**
 * Validates the log levels and the Inject rules. The agent passes in the code that reads them in a
 * running app, so that {@code check} finds exactly what a start would.
 */
@FunctionalInterface
public interface AgentKeysCheck {
  /** Gives the binder a problem for each name that is no level, and each malformed rule. */
  void check(Snapshot snapshot, Binder binder);
}
