package dev.lamina.cli;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.tree.Snapshot;

/**
 * Validates the log levels of a configuration. The agent passes in the code that reads them in a
 * running app, so that {@code check} finds exactly what a start would.
 */
@FunctionalInterface
public interface LevelCheck {
  /** Gives the binder a problem for each name that is no level. */
  void check(Snapshot snapshot, Binder binder);
}
