package dev.lamina.cli.fleet;

import dev.lamina.jmx.fleet.FleetAnswer;
import dev.lamina.jmx.fleet.FleetKeys;
import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.store.etcd.Etcd;
import dev.lamina.runtime.internal.text.Durations;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gathers the answers to one request. It must be opened before that is sent. */
final class Answers implements AutoCloseable {
  private final Etcd etcd;
  private final Etcd.Range range;
  private final Map<String, FleetAnswer> byMember = new HashMap<>();
  private Etcd.Events events;

  Answers(Etcd etcd, Etcd.Range range) throws IOException {
    this.etcd = etcd;
    this.range = range;
    this.events = etcd.watch(range, Etcd.NONE);
  }

  /**
   * Returns an answer for each id. The request has been sent, so a failure of etcd is only a
   * missing answer.
   */
  Map<String, FleetAnswer> await(List<String> ids, Duration timeout) {
    Set<String> missing = new HashSet<>(ids);
    long deadline = System.nanoTime() + timeout.toNanos();
    String why =
        "it has not answered within "
            + Durations.format(timeout)
            + "; it may have been killed, be cut off from etcd, or have a clock that is ahead";
    try {
      while (!missing.isEmpty() && deadline - System.nanoTime() > 0) {
        for (Etcd.Entry entry : next(Duration.ofNanos(deadline - System.nanoTime()))) {
          String id = entry.key().substring(range.start().length());
          FleetAnswer answer =
              FleetKeys.parse(FleetAnswer.class, entry.value(), FleetAnswer.LARGEST);
          if (answer != null && missing.remove(id)) {
            byMember.put(id, answer);
          }
        }
      }
    } catch (IOException e) {
      why = "its answer can't be read: " + e.getMessage();
    }
    for (String id : missing) {
      byMember.put(id, FleetAnswer.failed(Failure.Kind.UNREACHABLE, why));
    }
    return byMember;
  }

  /**
   * A watch that is quiet for long may be dead, and one that has ended has missed some. Both are
   * replaced.
   */
  private List<Etcd.Entry> next(Duration left) throws IOException {
    try {
      events.limitTo(Collections.min(List.of(left, Duration.ofSeconds(3))));
      List<Etcd.Entry> next = events.next();
      if (next != null) {
        return next;
      }
    } catch (IOException ended) {
      // If etcd is down, the read will say so.
    }
    events.close();
    Etcd.Contents all = etcd.read(range, Etcd.NONE);
    events = etcd.watch(range, all.revision() + 1);
    return all.entries();
  }

  @Override
  public void close() {
    events.close();
  }
}
