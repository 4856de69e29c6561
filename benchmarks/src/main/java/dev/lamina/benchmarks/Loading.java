package dev.lamina.benchmarks;

import dev.lamina.benchmarks.apps.Peer;
import dev.lamina.runtime.ConfigBuilder;
import dev.lamina.runtime.LoadedConfig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Reading 100,000 keys from a file, laying 1,000 over them, and asking for one. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 6, time = 1)
public class Loading {
  private static final String KEY = "section10.item0";

  private final Path data = Path.of(System.getProperty("data.large"));

  /** Which peer. */
  @State(Scope.Benchmark)
  @SuppressWarnings("NullAway.Init")
  public static class Chosen {
    @Param public Peer peer;
  }

  @Benchmark
  public String laminaProperties() {
    return lamina("base.properties");
  }

  @Benchmark
  public String laminaJson() {
    return lamina("appsettings.json");
  }

  private String lamina(String base) {
    ConfigBuilder builder = ConfigBuilder.empty().option("watch", "false").directory(data);
    try (LoadedConfig config = builder.source(base).source("top.properties").build()) {
      return checked(config.get(KEY));
    }
  }

  @Benchmark
  public String peer(Chosen chosen) throws IOException {
    return checked(chosen.peer.load(data).apply(KEY));
  }

  private static String checked(String value) {
    if (!value.equals("top")) {
      throw new IllegalStateException("the files were not merged: " + value);
    }
    return value;
  }
}
