package dev.lamina.runtime.internal.commit;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;
import java.util.Map;

/**
 * What a change would bring, as far as that shows before anything is written.
 *
 * @param errors why it would be refused, or nothing
 * @param leftAlone the readers that would not take their new values, by name, each with the reason
 */
public record Trial(
    Snapshot before, Snapshot candidate, List<Fault> errors, Map<String, String> leftAlone) {}
