package dev.lamina.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.benchmarks.apps.FollowingApp;
import dev.lamina.benchmarks.apps.OverridingApp;
import dev.lamina.testservers.EtcdCluster;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** How long a change takes to reach a field. */
final class Latencies {
  private static final int WARM_UP = 30;
  private static final int CHANGES = 61;
  private static final double DEBOUNCE_MILLIS = 100;

  private interface Change {
    void to(int port) throws IOException;
  }

  private Latencies() {}

  static void save(Bench bench) throws IOException {
    Path data = bench.data(200);
    Path file = data.resolve("appsettings.json");
    String text = Files.readString(file);
    double[][] millis =
        follow(
            bench.jvm(data, bench.lamina, "^$", FollowingApp.class),
            port -> Files.writeString(file, text.replace("8080", "" + port)));
    double median = Bench.median(millis[1]);
    Bench.row(
        "From a save to the field",
        "Lamina",
        "%.1f ms, %.2f× the debounce",
        median,
        median / DEBOUNCE_MILLIS);
  }

  static void etcd(Bench bench) throws IOException {
    try (EtcdCluster cluster = EtcdCluster.start(3)) {
      String agent = bench.lamina + "=source=" + cluster.location();
      double[][] millis =
          follow(
              bench.jvm(bench.data(200), agent, "^$", FollowingApp.class),
              port -> cluster.set(Map.of("server/port", "" + port)));
      double put = Bench.median(millis[0]);
      double field = Bench.median(millis[1]);
      Bench.row(
          "From an etcd put to the field",
          "Lamina",
          "%.1f ms, %.1f× the put's own %.1f ms",
          field,
          field / put,
          put);
    }
  }

  /** Returns how long each change took to make, and how long until the app said that it saw it. */
  private static double[][] follow(ProcessBuilder jvm, Change change) throws IOException {
    Process app = jvm.start();
    double[][] millis = new double[2][CHANGES];
    try (BufferedReader ports = app.inputReader(UTF_8)) {
      expect(ports, 8080);
      for (int n = -WARM_UP; n < CHANGES; n++) {
        long start = System.nanoTime();
        change.to(1000 + n);
        millis[0][Math.max(n, 0)] = (System.nanoTime() - start) / 1e6;
        expect(ports, 1000 + n);
        millis[1][Math.max(n, 0)] = (System.nanoTime() - start) / 1e6;
      }
    } finally {
      app.destroy();
    }
    return millis;
  }

  private static void expect(BufferedReader ports, int port) throws IOException {
    String line = ports.readLine();
    if (!String.valueOf(port).equals(line)) {
      throw new IllegalStateException("the app saw " + line + ", not " + port);
    }
  }

  static void override(Bench bench) throws IOException, InterruptedException {
    String flags = Bench.TOUCHED_HEAP + bench.lamina;
    int[] sizes = {1000, 100_000};
    double[][] micros = new double[sizes.length][5];
    for (int run = 0; run < micros[0].length; run++) {
      for (int size = 0; size < sizes.length; size++) {
        ProcessBuilder jvm = bench.jvm(bench.data(sizes[size]), flags, "^$", OverridingApp.class);
        micros[size][run] = Double.parseDouble(bench.output(jvm));
      }
    }
    double small = Bench.median(micros[0]);
    double large = Bench.median(micros[1]);
    Bench.row("An override", "1,000 keys", "%.1f µs", small);
    Bench.row("An override", "100,000 keys", "%.1f µs, %.2f×", large, large / small);
  }
}
