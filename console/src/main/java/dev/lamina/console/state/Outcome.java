package dev.lamina.console.state;

import dev.lamina.jmx.client.AgentClient;
import dev.lamina.jmx.client.RemoteMBeans;
import dev.lamina.jmx.report.ChangeReport;
import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.override.ChangeRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What is known after a change was asked for, with the agent's answer or the reason. */
public record Outcome(Result result, List<String> lines) {
  /** Whether it was made. */
  public enum Result {
    MADE,
    REFUSED,
    UNKNOWN
  }

  /** Asks for a change, and waits for it. */
  public static Outcome of(ChangeRequest request, RemoteMBeans mbeans) {
    try {
      return new Outcome(Result.MADE, linesOf(AgentClient.of(mbeans).change(request)));
    } catch (SecurityException e) {
      return new Outcome(Result.REFUSED, List.of("this JMX user may not change anything"));
    } catch (IllegalArgumentException | Failure.Thrown e) {
      boolean isUnknown =
          e instanceof Failure.Thrown thrown && thrown.failure().kind() == Failure.Kind.INTERNAL;
      return new Outcome(
          isUnknown ? Result.UNKNOWN : Result.REFUSED,
          String.valueOf(e.getMessage()).lines().toList());
    } catch (IOException e) {
      // The call may have arrived, and only its answer been lost.
      return new Outcome(Result.UNKNOWN, List.of("the JVM gave no answer"));
    }
  }

  /** Leaves out the layers, which the tab shows anyway. */
  private static List<String> linesOf(ChangeReport report) {
    List<String> lines = new ArrayList<>();
    for (KeyReport key : report.keys()) {
      lines.add(key.headline());
      key.readers().forEach(verdict -> lines.add(verdict.toString()));
    }
    lines.addAll(report.notes());
    report
        .unfinishedListeners()
        .forEach(name -> lines.add("After 2 s, " + name + " has not finished."));
    return lines;
  }
}
