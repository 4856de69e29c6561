package dev.lamina.runtime.internal.reload;

import dev.lamina.runtime.internal.source.Environments;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;
import java.util.function.Supplier;

/**
 * What every read of a source goes by.
 *
 * @param appLoader the context loader for a source or a format, which may be the app's own code
 * @param current gives the secrets that are to be kept out of a provider's messages
 */
public record ReadRules(
    Environments environments,
    boolean isStrict,
    ClassLoader appLoader,
    Supplier<Snapshot> current) {
  ReadRules in(Environments others) {
    return new ReadRules(others, isStrict, appLoader, current);
  }

  /** Returns the faults as they count: with the {@code strict} option, warnings are errors. */
  public List<Fault> strictly(List<Fault> faults) {
    return isStrict ? Fault.asErrors(faults) : faults;
  }
}
