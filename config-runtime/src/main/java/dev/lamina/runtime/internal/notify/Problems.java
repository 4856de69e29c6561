package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.text.ProblemSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;

/** Gathers the problems of all parts, and logs each once for as long as it lasts. */
public final class Problems {
  private final List<Fault> ofOptions;
  private final Log log;
  private final List<ProblemSource> parts = new CopyOnWriteArrayList<>();
  private final Map<String, Fault> lasting = new LinkedHashMap<>();
  private final Set<String> doubted = new HashSet<>();
  private Set<String> logged = Set.of();

  public Problems(List<Fault> ofOptions, Log log) {
    this.ofOptions = ofOptions;
    this.log = log;
  }

  public void follow(ProblemSource part) {
    parts.add(part);
  }

  /** Shows a problem that no part owns from now on. */
  public void report(Fault fault) {
    synchronized (this) {
      if (lasting.size() < Limits.PROBLEMS) {
        lasting.put(fault.toString(), fault);
      }
    }
    List<Fault> unused = logNew();
  }

  /** Returns all that is wrong now, warnings included. */
  public List<Fault> all() {
    List<Fault> problems = new ArrayList<>();
    for (Fault fault : withNotes()) {
      if (fault.weight() != Fault.Weight.NOTE) {
        problems.add(fault);
      }
    }
    return problems;
  }

  public List<Fault> withNotes() {
    List<Fault> problems = new ArrayList<>(ofOptions);
    for (ProblemSource part : parts) {
      part.addProblems(problems);
    }
    synchronized (this) {
      problems.addAll(lasting.values());
    }
    return problems;
  }

  /**
   * A doubt is logged only once, though it goes and returns as one binding takes over from another.
   */
  private boolean wasDoubted(Fault fault) {
    String line = fault.toString();
    return fault.weight() == Fault.Weight.DOUBT
        && (doubted.size() < Limits.PROBLEMS ? !doubted.add(line) : doubted.contains(line));
  }

  /** Logs the problems that were not there at the last look, and returns them. */
  public List<Fault> logNew() {
    List<Fault> problems = all();
    List<Fault> news = new ArrayList<>(0);
    synchronized (this) {
      Set<String> lines = new HashSet<>();
      for (Fault fault : problems) {
        if (lines.add(fault.toString())
            && !logged.contains(fault.toString())
            && !wasDoubted(fault)) {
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
