package dev.lamina.benchmarks;

import java.io.IOException;
import java.util.Objects;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs a JMH class, with each fork under the real agent. */
final class Micro {
  private Micro() {}

  static void run(Bench bench, Class<?> benchmarks, String unit)
      throws IOException, RunnerException {
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(benchmarks.getName())
        .jvmArgs(
            "-Xms1g",
            "-Dlogging.level.com.netflix=OFF",
            "-Xmx1g",
            "-XX:+AlwaysPreTouch",
            bench.lamina + "=dir=" + bench.data(200),
            "-Ddata.small=" + bench.data(200),
            "-Ddata.large=" + bench.data(100_000))
        .addProfiler(GCProfiler.class)
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
    for (RunResult run : new Runner(options.build()).run()) {
      String name = run.getParams().getBenchmark();
      String peer = Objects.requireNonNullElse(run.getParams().getParam("peer"), "");
      Result<?> time = run.getPrimaryResult();
      Result<?> bytes = Objects.requireNonNull(run.getSecondaryResults().get("gc.alloc.rate.norm"));
      Bench.row(
          benchmarks.getSimpleName(),
          (name.substring(name.lastIndexOf('.') + 1) + " " + peer).strip(),
          "%.1f ± %.1f %s, %,.0f B",
          time.getScore(),
          time.getScoreError(),
          unit,
          bytes.getScore());
    }
  }
}
