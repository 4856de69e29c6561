package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.reload.SourceStatus;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;

/**
 * How much of the app's own configuration Lamina takes in to show it. The shares look tiny because
 * a parser needs up to a hundred times the size of its file, and a key a few kilobytes on its way
 * through an answer.
 */
public final class LookBudget {
  public static final String TOO_LARGE = "too large";

  private LookBudget() {}

  /** Returns the size of all files together that are kept, and of one that is read again. */
  public static int bytes() {
    return (int) Math.min(Runtime.getRuntime().maxMemory() / 512, Limits.FILE_BYTES);
  }

  public static int keys() {
    return (int) Math.min(Runtime.getRuntime().maxMemory() / (16 << 10), Limits.KEYS);
  }

  /**
   * Returns the length of all keys and values, which aliases can make far more than their file's.
   */
  public static long characters() {
    return 4L * bytes();
  }

  /** Returns those that don't fit. The smallest go first, so a large one crowds out no other. */
  public static <T> Set<T> beyond(long budget, Collection<T> all, ToLongFunction<T> size) {
    Set<T> beyond = Collections.newSetFromMap(new IdentityHashMap<>());
    long left = budget;
    // Each size is asked once, since a file may grow meanwhile.
    for (Map.Entry<T, Long> one :
        all.stream()
            .map(each -> Map.entry(each, size.applyAsLong(each)))
            .sorted(Map.Entry.comparingByValue())
            .toList()) {
      left -= one.getValue();
      if (left < 0) {
        beyond.add(one.getKey());
      }
    }
    return beyond;
  }

  public static SourceStatus tooLarge(String name) {
    String note =
        "to list it would take too much of this JVM's heap; read it with `lamina show --source FILE`";
    return new SourceStatus(name, TOO_LARGE, 0, null, "", note);
  }
}
