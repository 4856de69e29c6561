package dev.lamina.jmx.report;

import dev.lamina.runtime.internal.notify.HistoryEntry;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The latest changes, expiries and refusals, oldest first.
 *
 * @param process the id of the JVM that was asked, or 0 for a state folder
 */
public record HistoryReport(List<HistoryEntry> history, long process) {
  public List<String> lines() {
    Map<Long, Long> listed =
        history.stream()
            .collect(Collectors.groupingBy(HistoryEntry::number, Collectors.counting()));
    return history.stream()
        .map(entry -> lineOf(entry, listed.getOrDefault(entry.number(), 0L)))
        .toList();
  }

  private String lineOf(HistoryEntry entry, long listed) {
    String cut =
        listed < entry.keysInChange()
            ? ", " + listed + " of its " + entry.keysInChange() + " keys"
            : "";
    String place = entry.process() == process ? "" : ", process " + entry.process();
    // An older agent has no numbers, nor has a member's own change in the history of a fleet.
    return Lines.time(entry.time())
        + " "
        + entry
        + (entry.number() == 0 ? "" : "  [#" + entry.number() + place + cut + "]");
  }

  @Override
  public String toString() {
    return String.join("\n", lines());
  }
}
