package dev.lamina.runtime.internal.secrets;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Finds secrets inside a text by their shapes. Each shape marks characters of the original text, so
 * that none can hide a secret from another. All are scanners that move one way, since a regular
 * expression can take quadratic time on a large value, and a source's name is masked before main.
 */
public final class Credentials {
  /** What is shown in place of a secret. */
  public static final String MASK = "******";

  private Credentials() {}

  /** Masks the credentials in a location or a message. */
  public static String maskInside(String text) {
    return masked(text, find(text, false));
  }

  /**
   * Also masks {@code password: x}, which in a message would be a key and what is wrong with it.
   */
  public static String maskInValue(String value) {
    return masked(value, find(value, true));
  }

  /** Returns the parts of a value that {@link #maskInValue} hides. */
  public static List<String> partsOf(String value) {
    BitSet hidden = find(value, true);
    List<String> parts = new ArrayList<>(0);
    for (int start = hidden.nextSetBit(0); start >= 0; ) {
      int end = hidden.nextClearBit(start);
      parts.add(value.substring(start, end));
      start = hidden.nextSetBit(end);
    }
    return parts;
  }

  /** Marks the characters of the credentials in a location or a message. */
  public static BitSet find(String text) {
    return find(text, false);
  }

  private static BitSet find(String text, boolean isValue) {
    BitSet hidden = new BitSet(0);
    if (hasAny(text, "@") || text.contains("://")) {
      UrlCredentials.mark(text, hidden);
    }
    if (hasAny(text, isValue ? "=%\"' \t:<," : "=%\"' \t")) {
      NamedCredentials.mark(text, isValue, hidden);
    }
    if (hasAny(text, " $({")
        || text.contains("eyJ")
        || text.contains("OBF:")
        || text.contains("digest:")) {
      TokenCredentials.mark(text, hidden);
    }
    return hidden;
  }

  private static boolean hasAny(String text, String characters) {
    for (int i = 0; i < characters.length(); i++) {
      if (text.indexOf(characters.charAt(i)) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** Replaces each run of marked characters with the mask. */
  public static String masked(String text, BitSet hidden) {
    if (hidden.isEmpty()) {
      return text;
    }
    StringBuilder masked = new StringBuilder();
    int done = 0;
    for (int start = hidden.nextSetBit(0); start >= 0 && start < text.length(); ) {
      masked.append(text, done, start).append(MASK);
      done = Math.min(text.length(), hidden.nextClearBit(start));
      start = hidden.nextSetBit(done);
    }
    return masked.append(text, done, text.length()).toString();
  }

  /** Returns the end of a run of ASCII letters, digits and the given signs. */
  static int endOfRun(String text, int start, String signs) {
    int end = start;
    while (end < text.length() && isInRun(text.charAt(end), signs)) {
      end++;
    }
    return end;
  }

  static boolean isInRun(char c, String signs) {
    return (c < 128 && Character.isLetterOrDigit(c)) || signs.indexOf(c) >= 0;
  }

  /** Returns the index of the first of some characters, or else the length of the text. */
  static int indexOfAny(String text, int start, String characters) {
    int end = start;
    while (end < text.length() && characters.indexOf(text.charAt(end)) < 0) {
      end++;
    }
    return end;
  }

  static boolean hasAt(String text, int start, String wordInAnyCase) {
    return text.regionMatches(true, start, wordInAnyCase, 0, wordInAnyCase.length());
  }
}
