package dev.lamina.jmx.fleet;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.ProblemSource;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The warning that one of a member's threads can't reach etcd. */
final class Outage implements ProblemSource {
  /** Fewer failures in a row are an election or a restart, and nothing to tell. */
  private static final int FAILURES_TO_REPORT = 3;

  private final String place;
  private final Runnable logProblems;
  private int failures;
  private volatile @Nullable Fault warning;

  Outage(String place, Runnable logProblems) {
    this.place = place;
    this.logProblems = logProblems;
  }

  /** The first cause stays, so that one outage is one line of the log. */
  void note(IOException failure) {
    if (++failures == FAILURES_TO_REPORT) {
      warning =
          Fault.warning(
              place,
              "",
              "this JVM is cut off from its fleet, and keeps trying; " + failure.getMessage());
      logProblems.run();
    }
  }

  void isOver() {
    failures = 0;
    if (warning != null) {
      warning = null;
      logProblems.run();
    }
  }

  @Override
  public void addProblems(List<Fault> problems) {
    Fault known = warning;
    if (known != null && !problems.contains(known)) {
      problems.add(known);
    }
  }
}
