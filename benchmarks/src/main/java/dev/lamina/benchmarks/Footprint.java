package dev.lamina.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.benchmarks.apps.HeapApp;
import dev.lamina.benchmarks.apps.Peer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What a running JVM pays, over one with an idle agent. */
final class Footprint {
  private static final Duration SETTLING = Duration.ofSeconds(10);
  private static final Duration IDLING = Duration.ofSeconds(40);

  private Footprint() {}

  static void heap(Bench bench) throws IOException, InterruptedException {
    for (int keys : List.of(200, 100_000)) {
      Path data = bench.data(keys);
      String measure = String.format(Locale.ROOT, "Heap kept, %,d keys", keys);
      double idle = megabytes(bench, bench.jvm(data, bench.idle, "^$", HeapApp.class, "1"));
      double lamina = megabytes(bench, bench.jvm(data, bench.lamina, "^$", HeapApp.class, "1"));
      Bench.row(measure, "Lamina", "%.1f MB", lamina - idle);
      for (Peer peer : Peer.values()) {
        ProcessBuilder jvm =
            bench.jvm(data, bench.idle, peer.jars(), HeapApp.class, "1", peer.name());
        Bench.row(measure, peer.toString(), "%.1f MB", megabytes(bench, jvm) - idle);
      }
    }
  }

  private static double megabytes(Bench bench, ProcessBuilder jvm)
      throws IOException, InterruptedException {
    return Long.parseLong(bench.output(jvm)) / 1e6;
  }

  /** Reads the scheduler's own counts, so it needs Linux. */
  static void idle(Bench bench) throws IOException, InterruptedException {
    Path data = bench.data(200);
    Process idle = bench.jvm(data, bench.idle, "^$", HeapApp.class, "600").start();
    Process lamina = bench.jvm(data, bench.lamina, "^$", HeapApp.class, "600").start();
    try {
      Thread.sleep(SETTLING.toMillis());
      long before = cpuNanos(lamina) - cpuNanos(idle);
      Thread.sleep(IDLING.toMillis());
      double share = (cpuNanos(lamina) - cpuNanos(idle) - before) * 100.0 / IDLING.toNanos();
      int threads = threads(lamina).size() - threads(idle).size();
      Bench.row("Idle", "Lamina", "%.3f%% of a core, %d threads", share, threads);
    } finally {
      idle.destroy();
      lamina.destroy();
    }
  }

  private static List<Path> threads(Process jvm) throws IOException {
    try (Stream<Path> tasks = Files.list(Path.of("/proc", "" + jvm.pid(), "task"))) {
      return tasks.toList();
    }
  }

  private static long cpuNanos(Process jvm) throws IOException {
    long nanos = 0;
    for (Path thread : threads(jvm)) {
      nanos +=
          Long.parseLong(Files.readString(thread.resolve("schedstat"), UTF_8).split(" ", -1)[0]);
    }
    return nanos;
  }
}
