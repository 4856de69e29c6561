package dev.lamina.runtime.internal.watch;

import dev.lamina.runtime.internal.text.Log;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Tells of unexpected exceptions without their messages, which may hold a secret.
 *
 * <p>The logs that want whole traces are kept for the whole process. An exception is often caught
 * where no log is at hand, and travels on as the one line of a problem.
 */
public final class StackTraces {
  private static final int MOST_TRACES = 1000;
  private static final List<Log> VERBOSE_LOGS = new CopyOnWriteArrayList<>();

  /** The hashes of those printed so far, since failed work is repeated. */
  private static final Set<Integer> PRINTED = ConcurrentHashMap.newKeySet();

  private StackTraces() {}

  /** Sends the trace of each exception that is described from now on to a log too. */
  public static void printTo(Log log) {
    PRINTED.clear();
    VERBOSE_LOGS.add(log);
  }

  public static void stopPrintingTo(Log log) {
    VERBOSE_LOGS.remove(log);
  }

  /** Returns the class and the first frame. With {@code verbose}, it prints the whole trace. */
  public static String describe(Throwable thrown) {
    if (!VERBOSE_LOGS.isEmpty()) {
      List<String> lines = lines(thrown);
      if (PRINTED.size() < MOST_TRACES && PRINTED.add(lines.hashCode())) {
        VERBOSE_LOGS.forEach(log -> lines.forEach(log::detail));
      }
    }
    StackTraceElement[] trace = thrown.getStackTrace();
    return thrown.getClass().getName() + (trace.length == 0 ? "" : " at " + trace[0]);
  }

  /** Returns every frame of an exception, of those that it suppressed, and of its causes. */
  private static List<String> lines(Throwable thrown) {
    List<String> lines = new ArrayList<>();
    add("", thrown, Collections.newSetFromMap(new IdentityHashMap<>()), lines);
    return lines;
  }

  private static void add(String lead, Throwable thrown, Set<Throwable> seen, List<String> lines) {
    if (!seen.add(thrown)) {
      return;
    }
    lines.add(lead + thrown.getClass().getName());
    for (StackTraceElement frame : thrown.getStackTrace()) {
      lines.add("    at " + frame);
    }
    for (Throwable suppressed : thrown.getSuppressed()) {
      add("Suppressed: ", suppressed, seen, lines);
    }
    if (thrown.getCause() != null) {
      add("Caused by: ", thrown.getCause(), seen, lines);
    }
  }
}
