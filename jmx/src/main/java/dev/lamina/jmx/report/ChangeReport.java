package dev.lamina.jmx.report;

import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a change did, or in a dry run would do.
 *
 * @param number its number in the history, or 0 if nothing was recorded
 * @param undoes the number of the change that it takes back, or 0
 * @param summary set where the keys were not named one by one, as for a reload
 * @param keys as they are with the change
 * @param unfinishedListeners those that were still running after two seconds
 */
public record ChangeReport(
    String action,
    boolean isDryRun,
    long number,
    long undoes,
    long version,
    String summary,
    List<KeyReport> keys,
    int keysLeftOut,
    List<String> notes,
    List<String> unfinishedListeners) {
  /** Takes the problems to put below the summary. */
  public String text(List<Fault> problems) {
    List<String> lines = new ArrayList<>();
    if (isDryRun) {
      lines.add(
          "A dry run: nothing has changed. "
              + (undoes == 0 ? "The change" : "To undo change " + undoes)
              + " would give:");
    } else if (undoes != 0) {
      lines.add("Change " + undoes + " is undone.");
    }
    if (keys.size() == 1 && summary.isEmpty()) {
      lines.add(keys.get(0).layersText());
      notes.forEach(note -> lines.add(SafeText.line(note)));
      keys.get(0).readers().forEach(verdict -> lines.add(verdict.toString()));
    } else {
      addSeveral(problems, lines);
    }
    unfinishedListeners.forEach(
        name ->
            lines.add(
                SafeText.line(
                    "After 2 s, " + name + " has not finished; if it fails, status says so.")));
    return String.join("\n", lines);
  }

  private void addSeveral(List<Fault> problems, List<String> lines) {
    if (summary.isEmpty()) {
      keys.forEach(key -> lines.add(key.toString()));
    } else {
      lines.add(summary);
      problems.forEach(problem -> lines.add(problem.toString()));
      for (KeyReport key : keys) {
        key.readers()
            .forEach(
                verdict ->
                    lines.add(verdict.withNote("for " + SafeText.brief(key.key())).toString()));
      }
    }
    if (keysLeftOut > 0) {
      lines.add("For the other " + keysLeftOut + " keys, see Readers.");
    }
    notes.forEach(note -> lines.add(SafeText.line(note)));
  }

  public ChangeReport withNote(String note) {
    return new ChangeReport(
        action,
        isDryRun,
        number,
        undoes,
        version,
        summary,
        keys,
        keysLeftOut,
        Stream.concat(notes.stream(), Stream.of(note)).toList(),
        unfinishedListeners);
  }

  @Override
  public String toString() {
    return text(List.of());
  }
}
