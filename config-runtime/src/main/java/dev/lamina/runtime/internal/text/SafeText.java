package dev.lamina.runtime.internal.text;

/** Makes user text safe for a log or a terminal. */
public final class SafeText {
  private static final int LONGEST_BRIEF = 200;

  private SafeText() {}

  /** Escapes line breaks, terminal codes and the marks that reorder text. */
  public static String line(String text) {
    StringBuilder safe = null;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (isActive(c)) {
        if (safe == null) {
          safe = new StringBuilder().append(text, 0, i);
        }
        safe.append(escape(c));
      } else if (safe != null) {
        safe.append(c);
      }
    }
    return safe == null ? text : safe.toString();
  }

  /** Cuts text that would swamp a message. */
  public static String brief(String text) {
    return text.length() <= LONGEST_BRIEF ? text : text.substring(0, LONGEST_BRIEF - 3) + "...";
  }

  /** Says whether a text looks like one that {@link #brief} has cut. */
  public static boolean mayBeCut(String text) {
    return text.length() == LONGEST_BRIEF && text.endsWith("...");
  }

  private static boolean isActive(char c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069);
  }

  private static String escape(char c) {
    return switch (c) {
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\t' -> "\\t";
      default -> "\\u" + Integer.toHexString(0x10000 | c).substring(1);
    };
  }
}
