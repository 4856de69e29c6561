package dev.lamina.runtime.internal.engine;

import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;

/**
 * What is known of the app's settings before anything is loaded, and so takes part in the start.
 */
public interface StartChecks {
  /** Is called before any source is read. */
  void declareSecrets(SecretKeys secrets);

  /** Returns what else is wrong with a first version that is refused anyway. */
  List<Fault> faultsIn(Snapshot snapshot);
}
