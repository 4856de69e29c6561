package dev.lamina.benchmarks;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Takes the agent's jar, a scratch folder, and the parts to run or {@code all}. */
public final class Benchmarks {
  private interface Part {
    void run(Bench bench) throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] arguments) throws Exception {
    Map<String, Part> parts = new LinkedHashMap<>();
    parts.put("start", StartUp::small);
    parts.put("spring", StartUp::spring);
    parts.put("check", StartUp::check);
    parts.put("reads", bench -> Micro.run(bench, Reads.class, "ns"));
    parts.put("construct", bench -> Micro.run(bench, Construction.class, "ns"));
    parts.put("load", bench -> Micro.run(bench, Loading.class, "ms"));
    parts.put("save", Latencies::save);
    parts.put("override", Latencies::override);
    parts.put("growth", Growth::run);
    parts.put("beans", SpringGrowth::run);
    parts.put("etcd", Latencies::etcd);
    parts.put("fleet", Fleets::run);
    parts.put("heap", Footprint::heap);
    parts.put("idle", Footprint::idle);
    List<String> wanted = List.of(arguments[2].split(",", -1));
    if (!wanted.equals(List.of("all")) && !parts.keySet().containsAll(wanted)) {
      throw new IllegalArgumentException("the parts are " + parts.keySet());
    }
    Bench bench = new Bench(Path.of(arguments[0]), Path.of(arguments[1]));
    System.out.printf(
        "Java %s, %d cores%n%n| Measure | Subject | Result |%n|---|---|---|%n",
        Runtime.version(), Runtime.getRuntime().availableProcessors());
    for (Map.Entry<String, Part> part : parts.entrySet()) {
      if (wanted.contains("all") || wanted.contains(part.getKey())) {
        part.getValue().run(bench);
      }
    }
  }
}
