package dev.lamina.runtime.internal.text;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the name that a typo was meant to be. */
public final class Nearest {
  private Nearest() {}

  /** Returns the closest candidate, or null if none is close. */
  public static @Nullable String to(String typed, Iterable<String> candidates) {
    String wanted = plain(typed);
    int best = Math.min(4, Math.max(2, wanted.length() / 3)) + 1;
    String nearest = null;
    for (String candidate : candidates) {
      String name = plain(candidate);
      if (Math.abs(name.length() - wanted.length()) < best) {
        int distance = distance(wanted, name);
        if (distance < best && distance < wanted.length()) {
          best = distance;
          nearest = candidate;
        }
      }
    }
    return nearest;
  }

  /**
   * Says whether two names are so alike that one is likely a slip for the other. It is stricter
   * than {@link #to}, which may guess since the name is known to be wrong.
   */
  public static boolean isSlip(String typed, String meant) {
    String a = plain(typed);
    String b = plain(meant);
    if (!a.equals(b) && a.replaceAll("\\d", "").equals(b.replaceAll("\\d", ""))) {
      // Such as db and db2, which are two of a kind.
      return false;
    }
    int length = Math.max(a.length(), b.length());
    int allowed = length < 2 ? 0 : length < 7 ? 1 : length < 14 ? 2 : 3;
    return Math.abs(a.length() - b.length()) <= allowed && distance(a, b) <= allowed;
  }

  /** Returns a remedy that suggests the closest candidate, or else the fallback. */
  public static String remedy(String typed, Iterable<String> candidates, String fallback) {
    String nearest = to(typed, candidates);
    return nearest == null ? fallback : "did you mean " + nearest + "?";
  }

  private static String plain(String name) {
    return SafeText.brief(name)
        .toLowerCase(Locale.ROOT)
        .replace("-", "")
        .replace("_", "")
        .replace('.', ':');
  }

  /** Counts insertions, deletions, replacements and swaps of neighbours. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
