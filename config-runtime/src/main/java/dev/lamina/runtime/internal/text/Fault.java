package dev.lamina.runtime.internal.text;

import dev.lamina.Problem;
import java.util.ArrayList;
import java.util.List;

/** A problem: place, key, and a message with cause and remedy. Its maker keeps secrets out. */
public record Fault(String place, String key, String message, boolean isWarning)
    implements Problem {

  public static Fault error(String place, String key, String message) {
    return new Fault(place, key, message, false);
  }

  public static Fault warning(String place, String key, String message) {
    return new Fault(place, key, message, true);
  }

  /** Returns {@code file:line}, or the source alone where there are no lines. */
  public static String place(String source, int line) {
    return line > 0 ? source + ":" + line : source;
  }

  public static boolean anyError(List<Fault> faults) {
    for (Fault fault : faults) {
      if (!fault.isWarning) {
        return true;
      }
    }
    return false;
  }

  /** Returns the faults as the {@code strict} option has them: with warnings made errors. */
  public static List<Fault> asErrors(List<Fault> faults) {
    List<Fault> errors = new ArrayList<>();
    for (Fault fault : faults) {
      errors.add(error(fault.place, fault.key, fault.message));
    }
    return errors;
  }

  @Override
  public String toString() {
    return SafeText.line(
        (place.isEmpty() ? "" : place + ": ")
            + (isWarning ? "warning: " : "")
            + (key.isEmpty() ? "" : key + ": ")
            + message);
  }
}
