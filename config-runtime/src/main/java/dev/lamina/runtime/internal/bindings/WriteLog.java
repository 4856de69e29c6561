package dev.lamina.runtime.internal.bindings;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** What one change has written into objects that are not Lamina's, so that it can be taken back. */
public final class WriteLog {
  private record Undo(String target, Runnable action) {}

  private final Deque<Undo> undos = new ArrayDeque<>();
  private final List<Fault> errors = new ArrayList<>();

  WriteLog() {}

  /** Call it before the write, since a setter that throws may have kept the value all the same. */
  public void beforeWriting(String target, Runnable undo) {
    undos.push(new Undo(target, undo));
  }

  /** Refuses the change. All that any binding has written for it is then put back. */
  public void refuse(Fault error) {
    errors.add(error);
  }

  List<Fault> errors() {
    return errors;
  }

  /** Undoes the writes, the last one first. Returns a problem for each that stays as it is. */
  List<Fault> takeBack() {
    List<Fault> failures = new ArrayList<>();
    for (Undo undo; (undo = undos.poll()) != null; ) {
      try {
        undo.action.run();
      } catch (Exception | Error e) {
        String message = "may still hold a refused value, as putting its own back failed with ";
        failures.add(
            Fault.error(undo.target, "", message + StackTraces.describe(e) + "; restart the app"));
      }
    }
    return failures;
  }
}
