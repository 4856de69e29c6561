package dev.lamina.benchmarks;

import dev.lamina.benchmarks.apps.GrowingApp;
import dev.lamina.benchmarks.apps.GrowingApp.Work;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What some work costs at one size, and at ten times that size. */
final class Growth {
  private static final int RUNS = 3;

  private Growth() {}

  static void run(Bench bench) throws IOException, InterruptedException {
    for (Work work : Work.values()) {
      double[] small = measure(bench, work, work.smallSize);
      double[] large = measure(bench, work, 10 * work.smallSize);
      Bench.row(
          work.label,
          String.format(Locale.ROOT, "%,d and %,d", work.smallSize, 10 * work.smallSize),
          "%.1f µs, then %.2f×; %,.0f bytes, then %.2f×",
          small[0],
          large[0] / small[0],
          small[1],
          large[1] / small[1]);
    }
  }

  /** Returns the median microseconds and bytes. */
  private static double[] measure(Bench bench, Work work, int size)
      throws IOException, InterruptedException {
    String line =
        switch (work) {
          case LIST_OF_MAPS -> "items[%d].name=a";
          case BESIDE_PLACEHOLDERS -> "urls.k%d=${base}/path";
          case BESIDE_OVERRIDES, AFTER_TYPED_READS -> "";
        };
    Path folder = bench.folder("growth");
    Files.write(
        folder.resolve("appsettings.properties"),
        Stream.concat(Stream.of("base=b"), IntStream.range(0, size).mapToObj(line::formatted))
            .toList());
    double[][] results = new double[2][RUNS];
    for (int run = 0; run < RUNS; run++) {
      String[] printed =
          bench
              .output(
                  bench.jvm(
                      folder,
                      Bench.TOUCHED_HEAP + bench.lamina,
                      "^$",
                      GrowingApp.class,
                      work.name(),
                      "" + size))
              .split(" ", -1);
      results[0][run] = Double.parseDouble(printed[0]);
      results[1][run] = Double.parseDouble(printed[1]);
    }
    return new double[] {Bench.median(results[0]), Bench.median(results[1])};
  }
}
