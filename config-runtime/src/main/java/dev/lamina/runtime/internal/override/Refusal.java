package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.text.Fault;
import java.util.List;

/** Ends a change on its way. {@link OverrideEditor} records it, and tells the caller. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final transient List<Fault> faults;

  Refusal(List<Fault> faults) {
    super(null, null, false, false);
    this.faults = faults;
  }

  Refusal(String message) {
    this(List.of(Fault.error("", "", message)));
  }

  static void ifAny(List<Fault> faults) {
    if (!faults.isEmpty()) {
      throw new Refusal(faults);
    }
  }
}
