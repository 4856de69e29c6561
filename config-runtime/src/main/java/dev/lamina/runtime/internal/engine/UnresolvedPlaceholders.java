package dev.lamina.runtime.internal.engine;

import dev.lamina.runtime.internal.bind.GivenKeys;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;

/** What only {@code check} tells of placeholders. */
final class UnresolvedPlaceholders {
  private UnresolvedPlaceholders() {}

  /** Returns a note for each value in effect that has a placeholder which nothing resolves. */
  static List<Fault> notesOn(Snapshot snapshot, GivenKeys given) {
    return snapshot.layers().stream()
        .flatMap(layer -> layer.templates().stream())
        .distinct()
        .map(snapshot::node)
        .filter(node -> given.unresolvedIn(node) != null)
        .limit(Limits.PROBLEMS)
        .map(
            node ->
                Fault.note(
                    node.place(),
                    SafeText.brief(node.key().toString()),
                    "nothing resolves "
                        + (Masking.isSecret(node)
                            ? "its placeholder"
                            : SafeText.brief(String.valueOf(given.unresolvedIn(node))))
                        + " here; see that it is set where the app runs"))
        .toList();
  }
}
