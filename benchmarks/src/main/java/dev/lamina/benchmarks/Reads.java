package dev.lamina.benchmarks;

import com.netflix.archaius.DefaultPropertyFactory;
import com.netflix.archaius.api.Property;
import com.netflix.archaius.config.MapConfig;
import dev.lamina.Config;
import dev.lamina.Lamina;
import dev.lamina.Live;
import dev.lamina.Setting;
import dev.lamina.benchmarks.apps.Peer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Reading one value, in each of the ways there are. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(2)
@Warmup(iterations = 3, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings({"FieldCanBeFinal", "NullAway.Init"})
public class Reads {
  @Setting("server:port")
  private int port = 0;

  private volatile int plainVolatile = 8080;
  private String key = "section7.item3";
  private final Config config = Lamina.config();
  private final Live<Integer> live = config.live("server:port", Integer.class);
  private final Map<String, String> map = new HashMap<>();
  private final Property<Integer> property =
      DefaultPropertyFactory.from(MapConfig.from(Map.of("port", "8080")))
          .get("port", Integer.class);

  /** One peer, loaded with the same keys. */
  @State(Scope.Benchmark)
  public static class Loaded {
    @Param public Peer peer;
    private UnaryOperator<String> values;

    @Setup
    public void load() throws IOException {
      values = peer.load(Path.of(System.getProperty("data.small")));
    }
  }

  @Setup
  public void check() {
    for (int n = 0; n < 200; n++) {
      map.put("section" + n / 10 + ".item" + n % 10, "value");
    }
    if (port != 8080) {
      throw new IllegalStateException("the agent did not inject the field");
    }
  }

  @Benchmark
  public int fieldLamina() {
    return port;
  }

  @Benchmark
  public int fieldVolatile() {
    return plainVolatile;
  }

  @Benchmark
  public Integer liveLamina() {
    return live.get();
  }

  @Benchmark
  public Integer liveArchaius() {
    return property.get();
  }

  @Benchmark
  public String getLamina() {
    return config.get(key);
  }

  @Benchmark
  public @Nullable String getHashMap() {
    return map.get(key);
  }

  @Benchmark
  public String getPeer(Loaded loaded) {
    return loaded.values.apply(key);
  }
}
