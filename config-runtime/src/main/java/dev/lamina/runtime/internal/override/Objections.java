package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.text.Fault;
import java.util.List;
import java.util.Map;

/** What speaks against a change that every reader would accept. It must not call the app. */
public interface Objections {
  /**
   * Takes the readers that the change would leave alone, by name. Returns why it is refused, or
   * nothing.
   */
  List<Fault> to(Map<String, String> leftAlone);

  static Objections none() {
    return leftAlone -> List.of();
  }
}
