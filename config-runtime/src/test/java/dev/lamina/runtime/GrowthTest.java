package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.lamina.Config;
import dev.lamina.Live;
import dev.lamina.TypeOf;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Work is measured in allocated bytes, which don't depend on how busy the machine is. */
class GrowthTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  @RegisterExtension final Rig rig = new Rig();
  private int counter;

  /** Returns how many times as much some work allocates when its setting is ten times as large. */
  private static double growth(IntFunction<Runnable> workAtSize) {
    long small = leastBytes(workAtSize.apply(300));
    return (double) leastBytes(workAtSize.apply(3000)) / small;
  }

  private static long leastBytes(Runnable work) {
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 3; round++) {
      long before = THREADS.getCurrentThreadAllocatedBytes();
      work.run();
      least = Math.min(least, THREADS.getCurrentThreadAllocatedBytes() - before);
    }
    return least;
  }

  private Config startWith(String head, int lines, String line) {
    rig.write(
        "appsettings.yaml",
        IntStream.range(0, lines)
            .mapToObj(n -> line.replace("#", "" + n))
            .collect(Collectors.joining("\n", head + "\n", "\n")));
    return rig.start("");
  }

  private Runnable overriding(Config config) {
    return () -> {
      config.overrides().set("o:new", "v" + counter++);
      config.overrides().setFor("o:brief", "v", Duration.ofMillis(1));
      rig.clock.advance(Duration.ofMillis(1));
      config.overrides().unset("o:new");
      rig.audits.clear();
    };
  }

  record Server(String host, Map<String, String> labels) {}

  static Stream<Arguments> collections() {
    return Stream.of(
        Arguments.of("  - {a: 1}", new TypeOf<List<Map<String, String>>>() {}),
        Arguments.of("  - {a: {b: 1}}", new TypeOf<Object>() {}),
        Arguments.of("  - {host: a, labels: {b: 1}}", new TypeOf<List<Server>>() {}),
        Arguments.of("  'k#[x]': {a.b: 1}", new TypeOf<Map<String, Map<String, String>>>() {}),
        Arguments.of("  k#: [a, b]", new TypeOf<Map<String, Set<String>>>() {}));
  }

  @ParameterizedTest
  @MethodSource("collections")
  void bindingCostsInProportionToTheItems(String item, TypeOf<?> type) {
    assertThat(
            growth(
                size -> {
                  Config config = startWith("items:", size, item);
                  return () -> config.get("items", type);
                }))
        .isLessThan(14);
  }

  @Test
  void anOverrideCostsTheSameBesideUnrelatedPlaceholders() {
    assertThat(
            growth(
                size -> {
                  Config config = startWith("base: b", size, "k#: ${base}/x");
                  config.overrides().set("base", "other");
                  return overriding(config);
                }))
        .isLessThan(2);
  }

  @Test
  void anOverrideCostsTheSameBesideOtherOverrides() {
    assertThat(
            growth(
                size -> {
                  Config config = startWith("", 0, "");
                  for (int n = 0; n < size; n++) {
                    config.overrides().setFor("o:k" + n, "v", Duration.ofHours(1));
                    rig.audits.clear();
                  }
                  return overriding(config);
                }))
        .isLessThan(2);
  }

  @Test
  void anOverrideCostsTheSameBesideUnrelatedBindingsAndListeners() {
    List<Live<Integer>> kept = new ArrayList<>();
    assertThat(
            growth(
                size -> {
                  Config config = startWith("", size, "k#: 1");
                  IntStream.range(0, size).forEach(n -> kept.add(config.live("k" + n, int.class)));
                  IntStream.range(0, size)
                      .forEach(n -> config.onChange("k" + n, change -> kept.clear()));
                  return overriding(config);
                }))
        .isLessThan(2);
    assertThat(kept).hasSize(3300).allMatch(live -> live.get() == 1);
  }
}
