package dev.lamina.runtime.internal.tree;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The inside of one {@code ${…}}, split into a name and what follows it.
 *
 * @param operator empty, or {@code :} before a default, or one of a shell's such as {@code :-}
 */
record Placeholder(String name, String operator, String word) {

  /** Returns the index of the brace that closes the placeholder at {@code start}, or -1. */
  static int end(String text, int start) {
    int open = 0;
    for (int i = start + 1; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '{') {
        open++;
      } else if (c == '}' && --open == 0) {
        return i;
      }
    }
    return -1;
  }

  static Placeholder of(String body, boolean shell) {
    Placeholder asShell = shell ? asShell(body) : null;
    if (asShell != null) {
      return asShell;
    }
    int colon = colonBeforeDefault(body);
    return colon < 0
        ? new Placeholder(body, "", "")
        : new Placeholder(body.substring(0, colon), ":", body.substring(colon + 1));
  }

  private static @Nullable Placeholder asShell(String body) {
    int end = 0;
    while (end < body.length()
        && (Character.isLetterOrDigit(body.charAt(end)) || body.charAt(end) == '_')) {
      end++;
    }
    int sign = body.startsWith(":", end) ? end + 1 : end;
    if (end == 0 || sign >= body.length() || "-=+?".indexOf(body.charAt(sign)) < 0) {
      return null;
    }
    return new Placeholder(
        body.substring(0, end), body.substring(end, sign + 1), body.substring(sign + 1));
  }

  /** A colon separates segments as long as what follows could be one; then it starts a default. */
  private static int colonBeforeDefault(String body) {
    String[] parts = body.split(":", Limits.LEVELS + 2);
    String first = parts[0];
    boolean isWholeName = isWholeName(first);
    int colon = first.length();
    for (int i = 1; i < parts.length; i++) {
      if (isWholeName || !isSegment(parts, i)) {
        return colon;
      }
      colon += 1 + parts[i].length();
    }
    return -1;
  }

  private static boolean isWholeName(String name) {
    return name.indexOf('.') >= 0
        || (name.equals(name.toUpperCase(Locale.ROOT))
            && !name.equals(name.toLowerCase(Locale.ROOT)));
  }

  /** Says whether the default is words with dots, which may as well be the rest of the key. */
  boolean couldBeKey() {
    return !isWholeName(name)
        && name.length() < 1024
        && word.indexOf('.') > 0
        && isPlainWord(word.replace('.', '-').replace(':', '-'));
  }

  /** Says whether a text has a default such as {@code ${HOST:-localhost}}. */
  static boolean hasShellDefault(String text) {
    for (int start = text.indexOf("${"); start >= 0; start = text.indexOf("${", start + 2)) {
      int end = start + 2;
      while (end < text.length()
          && (Character.isLetterOrDigit(text.charAt(end)) || text.charAt(end) == '_')) {
        end++;
      }
      // A digit may make a negative number, and a dash or a capital a flag such as -Xmx1g.
      if (text.startsWith(":-", end)
          && end + 2 < text.length()
          && (start == 0 || text.charAt(start - 1) != '$')
          && (Character.isLowerCase(text.charAt(end + 2))
              || "}/".indexOf(text.charAt(end + 2)) >= 0)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isSegment(String[] parts, int i) {
    String part = parts[i];
    String next = i + 1 < parts.length ? parts[i + 1] : null;
    if (next != null) {
      boolean startsUrl = next.startsWith("//") || (part.equals("jdbc") && i + 2 < parts.length);
      boolean isDrive = part.length() == 1 && (next.startsWith("\\") || next.startsWith("/"));
      if (startsUrl || isDrive) {
        return false;
      }
      if (Names.index(part) >= 0) {
        return isSegment(parts, i + 1);
      }
    }
    return isPlainWord(part) && !part.equalsIgnoreCase("true") && !part.equalsIgnoreCase("false");
  }

  private static boolean isPlainWord(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!Character.isLetter(c) && (i == 0 || !(Character.isDigit(c) || c == '-' || c == '_'))) {
        return false;
      }
    }
    return !text.isEmpty();
  }
}
