package dev.lamina.runtime.internal.live;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.tree.Limits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Logs each problem once for as long as it lasts. */
final class ProblemLog {
  private final Log log;
  private final Map<String, Fault> lasting = new LinkedHashMap<>();
  private Set<String> logged = Set.of();

  ProblemLog(Log log) {
    this.log = log;
  }

  synchronized void addLasting(Fault fault) {
    if (lasting.size() < Limits.PROBLEMS) {
      lasting.put(fault.toString(), fault);
    }
  }

  synchronized void addLastingTo(List<Fault> problems) {
    problems.addAll(lasting.values());
  }

  /** Takes the problems as they are now, and returns those that are new. */
  List<Fault> update(List<Fault> problems) {
    List<Fault> news = new ArrayList<>(0);
    synchronized (this) {
      Set<String> lines = new HashSet<>();
      for (Fault fault : problems) {
        if (lines.add(fault.toString()) && !logged.contains(fault.toString())) {
          news.add(fault);
        }
      }
      logged = lines;
    }
    // Outside the monitor, since the log may be the app's own.
    for (Fault fault : news) {
      log.warn(fault.toString());
    }
    return news;
  }
}
