package dev.lamina.runtime.internal.keys;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The rule for when two spellings of a key segment are one name. A segment that was written in
 * brackets keeps them if its spelling matters, and is then the same only as that very spelling.
 */
public final class Names {
  private Names() {}

  /** Returns the form that all spellings of a name share. */
  public static String canonical(String written) {
    String name = bare(written);
    StringBuilder plain = new StringBuilder(name.length());
    for (int i = 0; i < name.length(); ) {
      int c = name.codePointAt(i);
      if (!isIgnored(name, i)) {
        plain.appendCodePoint(Character.toLowerCase(Character.toUpperCase(c)));
      }
      i += Character.charCount(c);
    }
    return plain.toString();
  }

  /** Returns the hash code of the canonical form, without making that form for ASCII. */
  public static int hash(String name) {
    int hash = 0;
    for (int i = 0, length = name.length(); i < length; i++) {
      char c = name.charAt(i);
      if (c >= 128 || c == '[') {
        return canonical(name).hashCode();
      } else if (c >= 'A' && c <= 'Z') {
        hash = 31 * hash + c + ('a' - 'A');
      } else if ((c != '-' && c != '_') || !isIgnored(name, i)) {
        hash = 31 * hash + c;
      }
    }
    return hash;
  }

  /** Returns a name in lower case, or null if it has a small letter already. */
  public static @Nullable String loweredIfCapitals(String name) {
    return name.equals(name.toUpperCase(Locale.ROOT)) ? name.toLowerCase(Locale.ROOT) : null;
  }

  public static boolean same(String a, String b) {
    if (a.equals(b)) {
      return true;
    }
    boolean isAnyExact = isExact(a) || isExact(b);
    return isAnyExact ? bare(a).equals(bare(b)) : canonical(a).equals(canonical(b));
  }

  public static boolean isExact(String name) {
    return name.length() > 2 && name.charAt(0) == '[' && name.charAt(name.length() - 1) == ']';
  }

  /** Returns a segment without the brackets that make it exact. */
  public static String bare(String name) {
    return isExact(name) ? name.substring(1, name.length() - 1) : name;
  }

  /** Returns the segment for text in brackets. Most, being canonical already, need none. */
  static String exact(String text) {
    boolean isPlain =
        text.indexOf('[') < 0 && text.indexOf('"') < 0 && canonical(text).equals(text);
    return isPlain ? text : "[" + text + "]";
  }

  /** Returns the list index that a name stands for, or -1. */
  public static int index(String name) {
    int length = name.length();
    if (length == 0 || length > 9 || (length > 1 && name.charAt(0) == '0')) {
      return -1;
    }
    int index = 0;
    for (int i = 0; i < length; i++) {
      char c = name.charAt(i);
      if (c < '0' || c > '9') {
        return -1;
      }
      index = index * 10 + (c - '0');
    }
    return index;
  }

  private static boolean isIgnored(String name, int at) {
    char c = name.charAt(at);
    return (c == '-' || c == '_')
        && at > 0
        && at + 1 < name.length()
        && Character.isLetterOrDigit(name.codePointBefore(at))
        && Character.isLetter(name.codePointAt(at + 1));
  }
}
