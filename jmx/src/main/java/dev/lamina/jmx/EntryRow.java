package dev.lamina.jmx;

import dev.lamina.Origin;
import dev.lamina.runtime.internal.observe.Provenance;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Node;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One key as operators see it, with its secrets masked. */
record EntryRow(String key, String value, String source, int line, List<Origin> lower) {
  static EntryRow of(Node node, Provenance provenance) {
    List<Origin> origins = provenance.origins();
    Origin winner = origins.get(0);
    return new EntryRow(
        node.key().toString(),
        winner.value().orElse(""),
        winner.source(),
        winner.line(),
        origins.subList(1, origins.size()));
  }

  /** Stands in for what a limit leaves out. */
  static EntryRow notice(String text) {
    return new EntryRow("(more)", text, "", 0, List.of());
  }

  String shadowed() {
    return lower.stream().map(Origin::toString).collect(Collectors.joining("; "));
  }

  Stream<String> shadowedValues() {
    return lower.stream().map(origin -> origin.value().orElse("(removed)"));
  }

  Stream<String> shadowedOrigins() {
    return lower.stream().map(origin -> Fault.place(origin.source(), origin.line()));
  }

  String origin() {
    return Fault.place(source, line) + (lower.isEmpty() ? "" : "; shadows " + shadowed());
  }

  @Override
  public String toString() {
    return key + " = " + value + (source.isEmpty() ? "" : "  [" + origin() + "]");
  }
}
