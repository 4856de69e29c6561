package dev.lamina.runtime.internal.text;

import dev.lamina.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A problem: place, key, and a message with cause and remedy. Its maker keeps secrets out. */
public record Fault(String place, String key, String message, Weight weight) implements Problem {
  /** How much a problem counts. */
  public enum Weight {
    ERROR,
    /** The {@code strict} option makes it an error. */
    WARNING,
    /** A warning of text that has two fair readings, which is never an error. */
    DOUBT,
    /** A doubt that only {@code check} shows. */
    NOTE
  }

  public Fault(String place, String key, String message, boolean isWarning) {
    this(place, key, message, isWarning ? Weight.WARNING : Weight.ERROR);
  }

  public static Fault error(String place, String key, String message) {
    return new Fault(place, key, message, Weight.ERROR);
  }

  public static Fault warning(String place, String key, String message) {
    return new Fault(place, key, message, Weight.WARNING);
  }

  public static Fault doubt(String place, String key, String message) {
    return new Fault(place, key, message, Weight.DOUBT);
  }

  public static Fault note(String place, String key, String message) {
    return new Fault(place, key, message, Weight.NOTE);
  }

  @Override
  public boolean isWarning() {
    return weight != Weight.ERROR;
  }

  /** Returns {@code file:line}, or the source alone where there are no lines. */
  public static String place(String source, int line) {
    return line > 0 ? source + ":" + line : source;
  }

  public static boolean anyError(List<Fault> faults) {
    for (Fault fault : faults) {
      if (!fault.isWarning()) {
        return true;
      }
    }
    return false;
  }

  /** Returns the faults as the {@code strict} option has them: with warnings made errors. */
  public static List<Fault> asErrors(List<Fault> faults) {
    List<Fault> errors = new ArrayList<>();
    for (Fault fault : faults) {
      errors.add(
          fault.weight == Weight.WARNING ? error(fault.place, fault.key, fault.message) : fault);
    }
    return errors;
  }

  /**
   * Returns the exception that tells a caller why a change is refused, with a line for each fault.
   */
  public static IllegalArgumentException asException(List<Fault> faults) {
    return new IllegalArgumentException(
        faults.stream().map(Fault::toString).collect(Collectors.joining("\n")));
  }

  @Override
  public String toString() {
    return SafeText.line(
        (place.isEmpty() ? "" : place + ": ")
            + (isWarning() ? "warning: " : "")
            + (key.isEmpty() ? "" : key + ": ")
            + message);
  }
}
