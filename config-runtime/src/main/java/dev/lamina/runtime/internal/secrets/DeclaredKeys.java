package dev.lamina.runtime.internal.secrets;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.keys.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The keys that {@code @Secret} has marked, as patterns in which {@code *} is one or more segments.
 *
 * <p>An app may read ever new keys, and none may be forgotten, since it can get a value later. So
 * past a limit, a new pattern is merged with the one most like it: {@code tenants:a:iban} and
 * {@code tenants:b:iban} become {@code tenants:*:iban}. That only ever masks more.
 *
 * <p>Any thread may ask, but only one at a time may add.
 */
final class DeclaredKeys {
  static final int MOST_EXACT = 2000;
  private static final int LONGEST_NAME = 200;
  private static final String ANY = "*";

  /** One segment of the patterns that start alike. */
  private static final class Step {
    final Map<String, Step> next = new ConcurrentHashMap<>(2);
    final boolean isAny;
    volatile boolean endsPattern;

    Step(boolean isAny) {
      this.isAny = isAny;
    }
  }

  private List<String[]> patterns = new ArrayList<>();
  private volatile Step root = new Step(false);

  /** Says whether a key, or every key of a pattern, lies at or below a declared one. */
  boolean covers(Key key) {
    return covers(root, namesOf(key));
  }

  /** Returns false if the key was covered already. */
  boolean add(Key key) {
    String[] names = namesOf(key);
    if (covers(root, names)) {
      return false;
    }
    String[] similar = patterns.size() < MOST_EXACT ? names : mostSimilar(names);
    if (similar == names) {
      insert(root, names);
      patterns.add(names);
      return true;
    }
    for (int i = 0; i < names.length; i++) {
      names[i] = names[i].equals(similar[i]) ? names[i] : ANY;
    }
    replaceCoveredBy(names);
    return true;
  }

  int size() {
    return patterns.size();
  }

  /**
   * Returns the pattern to merge with, or else the given one. A last name is a member's, and so one
   * of few. It is given up only if even those keep coming.
   */
  private String[] mostSimilar(String[] names) {
    String[] best = names;
    int bestScore = patterns.size() < 2 * MOST_EXACT ? names.length : -1;
    for (String[] pattern : patterns) {
      if (pattern.length == names.length) {
        int last = names.length - 1;
        int score = pattern[last].equals(names[last]) ? names.length + 1 : 0;
        for (int i = 0; i < last; i++) {
          score += pattern[i].equals(names[i]) || pattern[i].equals(ANY) ? 1 : 0;
        }
        if (score > bestScore) {
          best = pattern;
          bestScore = score;
        }
      }
    }
    return best;
  }

  /** Readers keep the old steps until the new ones are complete. */
  private void replaceCoveredBy(String[] wider) {
    Step rebuilt = new Step(false);
    List<String[]> kept = new ArrayList<>();
    insert(rebuilt, wider);
    kept.add(wider);
    for (String[] pattern : patterns) {
      if (!covers(rebuilt, pattern)) {
        insert(rebuilt, pattern);
        kept.add(pattern);
      }
    }
    patterns = kept;
    root = rebuilt;
  }

  private static void insert(Step root, String[] names) {
    Step step = root;
    for (String name : names) {
      Step next = step.next.get(name);
      if (next == null) {
        next = new Step(name.equals(ANY));
        step.next.put(name, next);
      }
      step = next;
    }
    step.endsPattern = true;
  }

  private static boolean covers(Step root, String[] names) {
    List<Step> reached = List.of(root);
    for (int i = 0; !reached.isEmpty(); i++) {
      List<Step> next = new ArrayList<>(2);
      for (Step step : reached) {
        if (step.endsPattern) {
          return true;
        } else if (i < names.length) {
          addNew(next, step.next.get(names[i]));
          addNew(next, step.next.get(ANY));
          addNew(next, step.isAny ? step : null);
        }
      }
      reached = next;
    }
    return false;
  }

  private static void addNew(List<Step> steps, @Nullable Step step) {
    if (step != null && !steps.contains(step)) {
      steps.add(step);
    }
  }

  /** Cuts what is too long or too deep, which again only masks more. */
  private static String[] namesOf(Key key) {
    Key[] steps = key.prefix(Limits.LEVELS).steps();
    String[] names = new String[steps.length];
    for (int i = 0; i < names.length; i++) {
      String name = Names.canonical(steps[i].name());
      names[i] = name.substring(0, Math.min(name.length(), LONGEST_NAME));
    }
    return names;
  }
}
