package dev.lamina.runtime.internal.text;

import java.util.List;

/** A part of a running configuration that can have problems. */
public interface ProblemSource {
  /** Adds all that is wrong with it now, warnings included. */
  void addProblems(List<Fault> problems);
}
