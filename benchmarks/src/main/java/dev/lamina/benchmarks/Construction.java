package dev.lamina.benchmarks;

import dev.lamina.Setting;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Making a short-lived object with one field, the collector's share included. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(2)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class Construction {
  static final class Plain {
    int port = 1;
  }

  static final class Once {
    @Setting(value = "server:port", reload = false)
    int port = 1;
  }

  static final class Following {
    @Setting("server:port")
    int port = 1;
  }

  @Setup
  public void check() {
    if (new Plain().port + new Once().port + new Following().port != 1 + 2 * 8080) {
      throw new IllegalStateException("the agent did not inject the fields");
    }
  }

  @Benchmark
  public Object plain() {
    return new Plain();
  }

  @Benchmark
  public Object boundOnce() {
    return new Once();
  }

  @Benchmark
  public Object live() {
    return new Following();
  }
}
