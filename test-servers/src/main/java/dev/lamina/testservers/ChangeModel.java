package dev.lamina.testservers;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Makes random edits, broken edits, overrides, removals, dry runs and undos, and predicts them with
 * plain maps.
 */
public final class ChangeModel {
  /** Each must be bound as an optional whole number, so that other text is refused. */
  public static final List<String> KEYS = List.of("a", "b", "s:c", "s:d");

  public static final String SOURCES =
      "source=optional:f0.properties,source=optional:f1.properties";

  private static final String BAD = "bad";
  private static final int FILES = 2;

  /** The configuration under test. Each method returns once the change has had its effect. */
  public interface Subject {
    void write(String file, String text) throws IOException;

    void delete(String file) throws IOException;

    /** Returns false if it was refused. */
    boolean set(String key, String value);

    boolean unset(String key);

    boolean dryRun(String key, String value);

    /** Takes back the last change. */
    boolean undo();
  }

  private final Random random;
  private final Subject subject;
  private List<Map<String, String>> accepted = new ArrayList<>(List.of(Map.of(), Map.of()));
  private final Map<Integer, Map<String, String>> waiting = new TreeMap<>();
  private final boolean[] broken = new boolean[FILES];
  private Map<String, String> overrides = new HashMap<>();

  /** The overrides that an undo would leave; null if there is no change, or it has added a key. */
  private @Nullable Map<String, String> afterUndo;

  public ChangeModel(int seed, Subject subject) {
    this.random = new Random(seed);
    this.subject = subject;
  }

  public Map<String, String> values() {
    return merge(accepted, overrides);
  }

  public boolean isHealthy() {
    return waiting.isEmpty() && !broken[0] && !broken[1];
  }

  /** Makes one change, and returns what it was. */
  public String act() throws IOException {
    int file = random.nextInt(FILES);
    String name = "f" + file + ".properties";
    String key = KEYS.get(random.nextInt(KEYS.size()));
    Map<String, String> next = new HashMap<>(overrides);
    switch (random.nextInt(11)) {
      case 0 -> {
        subject.write(name, "a=\\u12");
        waiting.remove(file);
        broken[file] = true;
        return "break " + name;
      }
      case 1 -> {
        subject.delete(name);
        offer(file, Map.of());
        return "delete " + name;
      }
      case 2, 3 -> {
        String value = value(random);
        next.put(key, value);
        return agreed("set " + key + " " + value, subject.set(key, value), override(next));
      }
      case 4, 5 -> {
        boolean hadNone = next.remove(key) == null;
        return agreed("unset " + key, subject.unset(key), hadNone || override(next));
      }
      case 6 -> {
        String value = value(random);
        next.put(key, value);
        boolean fits = fits(List.of(), next) || fits(List.copyOf(waiting.keySet()), next);
        return agreed("dry run of " + key + " " + value, subject.dryRun(key, value), fits);
      }
      case 7, 8 -> {
        boolean wasTaken = subject.undo();
        // An override that was set again as it was within a millisecond leaves nothing to undo.
        return overrides.equals(afterUndo)
            ? "undo of the same value"
            : agreed("undo", wasTaken, afterUndo != null && override(afterUndo));
      }
      default -> {
        Map<String, String> content = new HashMap<>();
        KEYS.stream()
            .filter(any -> random.nextBoolean())
            .forEach(one -> content.put(one, value(random)));
        subject.write(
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

  private static String agreed(String action, boolean wasTaken, boolean fits) {
    if (wasTaken != fits) {
      throw new AssertionError(action + " should have been " + (fits ? "taken" : "refused"));
    }
    return action;
  }

  private void offer(int file, Map<String, String> content) {
    broken[file] = false;
    waiting.put(file, content);
    retry();
  }

  private boolean override(Map<String, String> next) {
    Map<String, String> before = overrides;
    boolean fits = take(List.of(), next) || take(List.copyOf(waiting.keySet()), next);
    afterUndo = fits ? before : afterUndo;
    retry();
    return fits;
  }

  /** All waiting versions together, or else any one of them, until none fits. */
  private void retry() {
    List<Integer> files = List.copyOf(waiting.keySet());
    if (!files.isEmpty()
        && (takeEdits(files) || files.stream().anyMatch(file -> takeEdits(List.of(file))))) {
      retry();
    }
  }

  private boolean takeEdits(List<Integer> files) {
    Map<String, String> before = values();
    boolean fits = take(files, overrides);
    List<String> changed =
        KEYS.stream().filter(key -> !Objects.equals(before.get(key), values().get(key))).toList();
    if (!changed.isEmpty()) {
      Map<String, String> earlier = new HashMap<>(overrides);
      changed.forEach(key -> earlier.put(key, before.get(key)));
      afterUndo = before.keySet().containsAll(changed) ? earlier : null;
    }
    return fits;
  }

  private List<Map<String, String>> with(List<Integer> files) {
    List<Map<String, String>> next = new ArrayList<>(accepted);
    files.forEach(file -> next.set(file, waiting.get(file)));
    return next;
  }

  private boolean fits(List<Integer> files, Map<String, String> nextOverrides) {
    return !merge(with(files), nextOverrides).containsValue(BAD);
  }

  private boolean take(List<Integer> files, Map<String, String> nextOverrides) {
    if (!fits(files, nextOverrides)) {
      return false;
    }
    accepted = with(files);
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
