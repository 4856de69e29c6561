package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.Config;
import dev.lamina.Live;
import dev.lamina.TypeOf;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random edits, broken edits, overrides and removals, against plain maps. */
class ModelTest {
  private static final List<String> KEYS = List.of("a", "b", "s:c", "s:d");
  private static final String BAD = "bad";
  private static final int FILES = 2;

  @RegisterExtension final Rig rig = new Rig();

  private List<Map<String, String>> accepted = new ArrayList<>(List.of(Map.of(), Map.of()));
  private final Map<Integer, Map<String, String>> waiting = new TreeMap<>();
  private final boolean[] broken = new boolean[FILES];
  private Map<String, String> overrides = new HashMap<>();

  static IntStream seeds() {
    return IntStream.range(0, 12);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void treeAndBoundValuesAgreeWithTheModel(int seed) throws IOException {
    Random random = new Random(seed);
    Config config = rig.start("source=optional:f0.properties,source=optional:f1.properties");
    Map<String, Live<Optional<Integer>>> bound = new HashMap<>();
    KEYS.forEach(key -> bound.put(key, config.live(key, new TypeOf<>() {})));
    for (int step = 0; step < 250; step++) {
      String action = act(random, config);
      Map<String, String> expected = merge(accepted, overrides);
      String where = "step " + step + ": " + action;
      assertThat(Rig.flat(config)).as(where).isEqualTo(expected);
      for (String key : KEYS) {
        assertThat(bound.get(key).get().map(Object::toString))
            .as(where)
            .isEqualTo(Optional.ofNullable(expected.get(key)));
      }
      assertThat(rig.engine.isHealthy())
          .as(where)
          .isEqualTo(waiting.isEmpty() && !broken[0] && !broken[1]);
    }
  }

  private String act(Random random, Config config) throws IOException {
    int file = random.nextInt(FILES);
    String name = "f" + file + ".properties";
    String key = KEYS.get(random.nextInt(KEYS.size()));
    Map<String, String> next = new HashMap<>(overrides);
    switch (random.nextInt(8)) {
      case 0 -> {
        rig.edit(name, "a=\\u12");
        waiting.remove(file);
        broken[file] = true;
        return "break " + name;
      }
      case 1 -> {
        Files.deleteIfExists(rig.folder.resolve(name));
        rig.settle();
        offer(file, Map.of());
        return "delete " + name;
      }
      case 2, 3 -> {
        String value = value(random);
        next.put(key, value);
        assertThat(succeeds(() -> config.overrides().set(key, value))).isEqualTo(override(next));
        return "set " + key + " " + value;
      }
      case 4, 5 -> {
        next.remove(key);
        assertThat(succeeds(() -> config.overrides().unset(key))).isEqualTo(override(next));
        return "unset " + key;
      }
      default -> {
        Map<String, String> content = new HashMap<>();
        KEYS.stream()
            .filter(any -> random.nextBoolean())
            .forEach(one -> content.put(one, value(random)));
        rig.edit(
            name,
            content.entrySet().stream()
                .map(e -> e.toString().replace(':', '.'))
                .collect(Collectors.joining("\n")));
        offer(file, content);
        return "write " + name + " " + content;
      }
    }
  }

  private static String value(Random random) {
    return random.nextInt(6) == 0 ? BAD : "" + random.nextInt(4);
  }

  private static boolean succeeds(Runnable call) {
    try {
      call.run();
      return true;
    } catch (IllegalArgumentException refused) {
      return false;
    }
  }

  private void offer(int file, Map<String, String> content) {
    broken[file] = false;
    waiting.put(file, content);
    retry();
  }

  private boolean override(Map<String, String> next) {
    boolean fits = take(List.of(), next) || take(List.copyOf(waiting.keySet()), next);
    retry();
    return fits;
  }

  /** All waiting versions together, or else any one of them, until none fits. */
  private void retry() {
    List<Integer> files = List.copyOf(waiting.keySet());
    if (!files.isEmpty()
        && (take(files, overrides)
            || files.stream().anyMatch(file -> take(List.of(file), overrides)))) {
      retry();
    }
  }

  private boolean take(List<Integer> files, Map<String, String> nextOverrides) {
    List<Map<String, String>> next = new ArrayList<>(accepted);
    files.forEach(file -> next.set(file, waiting.get(file)));
    if (merge(next, nextOverrides).containsValue(BAD)) {
      return false;
    }
    accepted = next;
    overrides = nextOverrides;
    files.forEach(waiting::remove);
    return true;
  }

  private static Map<String, String> merge(
      List<Map<String, String>> files, Map<String, String> top) {
    Map<String, String> merged = new HashMap<>();
    files.forEach(merged::putAll);
    merged.putAll(top);
    return merged;
  }
}
