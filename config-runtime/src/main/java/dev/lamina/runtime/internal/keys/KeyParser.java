package dev.lamina.runtime.internal.keys;

/** Splits text into segments, and notes what each dot and colon stood for. */
public final class KeyParser {
  private KeyParser() {}

  /** Takes the joints that a dot and a colon make, outside brackets and quotes. */
  public static Key append(Key to, String text, byte dot, byte colon) {
    Key key = to;
    byte joint = Key.LEVEL;
    int start = 0;
    boolean isOpen = true;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int end = c == '[' || (c == '"' && i == start) ? endOfName(text, i) : -1;
      if (c == ':' || c == '.') {
        key = isOpen ? key.child(text.substring(start, i), joint) : key;
        joint = !isOpen ? Key.LEVEL : c == ':' ? colon : dot;
        start = i + 1;
        isOpen = true;
      } else if (end >= 0) {
        key = i > start ? key.child(text.substring(start, i), joint) : key;
        key = appendName(key, text.substring(i + 1, end), c == '[');
        i = end;
        start = end + 1;
        isOpen = false;
      }
    }
    return isOpen ? key.child(text.substring(start), joint) : key;
  }

  /** It is split like any other, so that a plain key in a variable or an override can reach it. */
  private static Key appendName(Key to, String name, boolean isExact) {
    Key key = to;
    byte joint = Key.LEVEL;
    int start = 0;
    for (int i = 0; i <= name.length(); i++) {
      if (i == name.length() || name.charAt(i) == '.' || name.charAt(i) == ':') {
        String segment = name.substring(start, i);
        key = key.child(isExact || Names.isExact(segment) ? Names.exact(segment) : segment, joint);
        joint = i < name.length() && name.charAt(i) == '.' ? Key.ENCLOSED_DOT : Key.ENCLOSED_COLON;
        start = i + 1;
      }
    }
    return key;
  }

  /** Says whether a colon stands outside all brackets and quotes. */
  public static boolean hasColon(String text) {
    for (int i = text.indexOf(':') < 0 ? text.length() : 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == ':') {
        return true;
      } else if (c == '[' || (c == '"' && (i == 0 || text.charAt(i - 1) == '.'))) {
        i = Math.max(i, endOfName(text, i));
      }
    }
    return false;
  }

  /**
   * Returns where the name ends that a bracket or quote opens, or -1 if that is only a character.
   */
  private static int endOfName(String text, int open) {
    int end = text.charAt(open) == '"' ? text.indexOf('"', open + 1) : closingBracket(text, open);
    boolean isWhole =
        end > open + 1 && (end + 1 == text.length() || ".:[".indexOf(text.charAt(end + 1)) >= 0);
    return isWhole && !isIpv6Address(text, open, end) ? end : -1;
  }

  /**
   * The search is bounded, as a key of nothing but brackets would otherwise take quadratic time.
   */
  private static int closingBracket(String text, int open) {
    int depth = 0;
    for (int i = open; i < Math.min(text.length(), open + 2048) && depth < 8; i++) {
      depth += text.charAt(i) == '[' ? 1 : text.charAt(i) == ']' ? -1 : 0;
      if (depth == 0) {
        return i;
      }
    }
    return -1;
  }

  private static boolean isIpv6Address(String text, int open, int end) {
    int colons = 0;
    for (int i = open + 1; i < end && text.charAt(i) != '%'; i++) {
      char c = text.charAt(i);
      if (c != ':' && c != '.' && Character.digit(c, 16) < 0) {
        return false;
      }
      colons += c == ':' ? 1 : 0;
    }
    return colons >= 2 && text.charAt(open) == '[';
  }
}
