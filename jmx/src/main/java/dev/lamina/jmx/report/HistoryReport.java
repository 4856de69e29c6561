package dev.lamina.jmx.report;

import dev.lamina.runtime.internal.notify.HistoryEntry;
import java.util.List;

/**
 * The latest changes, expiries and refusals, oldest first.
 *
 * @param process the id of the JVM that was asked, or 0 for a state folder
 */
public record HistoryReport(List<HistoryEntry> history, long process) {
  public List<String> lines() {
    return history.stream().map(this::lineOf).toList();
  }

  private String lineOf(HistoryEntry entry) {
    String place = entry.process() == process ? "" : ", process " + entry.process();
    // An older agent has no numbers.
    return Lines.time(entry.time())
        + " "
        + entry
        + (entry.number() == 0 ? "" : "  [#" + entry.number() + place + "]");
  }

  @Override
  public String toString() {
    return String.join("\n", lines());
  }
}
