package dev.lamina.runtime.internal.text;

import static dev.lamina.runtime.internal.text.Credentials.endOfRun;
import static dev.lamina.runtime.internal.text.Credentials.hasAt;
import static dev.lamina.runtime.internal.text.Credentials.indexOfAny;

import java.util.BitSet;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds what follows a telling name in a text: in pairs, JSON, flags, headers and elements. */
final class NamedCredentials {
  private static final String NAME_SIGNS = "_.-";
  private static final String SPACE = " \t\r\n\f\013";

  private final String text;
  private final boolean isValue;
  private final boolean isJaas;
  private final BitSet hidden;

  private NamedCredentials(String text, boolean isValue, BitSet hidden) {
    this.text = text;
    this.isValue = isValue;
    this.isJaas = text.contains("LoginModule");
    this.hidden = hidden;
  }

  static void mark(String text, boolean isValue, BitSet hidden) {
    NamedCredentials scanner = new NamedCredentials(text, isValue, hidden);
    for (int start = 0; start < text.length(); ) {
      int end = endOfRun(text, start, NAME_SIGNS);
      start = end == start ? start + 1 : scanner.markAfterName(start, end);
    }
  }

  /** Returns where to look for the next name. */
  private int markAfterName(int start, int end) {
    char before = charAt(start - 1);
    int next = skip(end, SPACE);
    int quote = charAt(end) == '\\' ? end + 1 : end;
    if (charAt(next) == '=') {
      return markPair(
          start, end, skip(next + 1, SPACE), before == '?' || before == '&' ? "&" : ";");
    } else if (isQuote(quote) && charAt(skip(quote + 1, SPACE)) == ':') {
      return markPair(start, end, skip(skip(quote + 1, SPACE) + 1, SPACE), ";");
    } else if (charAt(start) == '-' && next > end && (start == 0 || isSpaceOrQuote(start - 1))) {
      return markFlag(start, end, next);
    } else if (isValue && charAt(end) == ':' && startsHeader(start, end)) {
      return markPair(start, end, skip(end + 1, " \t"), isQuote(start - 1) ? before + "\n" : "\n");
    } else if (isValue && before == '<' && charAt(end) == '>') {
      int close = text.startsWith("<![CDATA[", end + 1) ? end + 2 : end + 1;
      close = indexOfAny(text, close, "<");
      if (charAt(close + 1) == '/' && isSecret(start, end, end + 1)) {
        hidden.set(end + 1, close);
      }
    }
    return end;
  }

  /** Without a space after its colon, only a name such as {@code X-Api-Key} is taken for one. */
  private boolean startsHeader(int start, int end) {
    return charAt(end + 1) == ' ' ? charAt(start - 1) != ':' : hasAt(text, start, "X-");
  }

  private int markPair(int start, int end, int value, String separators) {
    if (!isSecret(start, end, value)) {
      return end;
    }
    int valueEnd = endOfValue(value, separators);
    hidden.set(value, valueEnd);
    return valueEnd;
  }

  private int markFlag(int start, int end, int value) {
    if (text.startsWith("--", value)) {
      return end;
    }
    String flag = text.substring(start, end);
    if (!flag.equals("-u") && !flag.equals("--user")) {
      return markPair(start, end, value, SPACE);
    }
    // This is curl's way to give a password.
    int colon = endOfRun(text, isQuote(value) ? value + 1 : value, NAME_SIGNS + "@");
    if (charAt(colon) != ':' || Character.isDigit(charAt(value))) {
      return end;
    }
    int valueEnd = Math.max(colon + 1, endOfValue(value, SPACE));
    hidden.set(colon + 1, valueEnd);
    return valueEnd;
  }

  private boolean isSecret(int start, int end, int value) {
    String name = text.substring(start, end);
    String lower = name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    String word = wordAt(value);
    if (word != null && SecretNames.isTrivial(word)) {
      return false;
    } else if (lower.startsWith("user_")) {
      // JAAS lists its users so, each with a password.
      if (isJaas || (isQuote(value) && !lower.equals("user_name") && !lower.equals("user_id"))) {
        return true;
      }
    } else if (lower.equals("sig")
        || lower.replace("-", "").replace("_", "").endsWith("signature")) {
      return true;
    }
    return SecretNames.isSecret(name, word);
  }

  /** Returns a value that is one short word and clearly ends there, or else null. */
  private @Nullable String wordAt(int value) {
    int start = isQuote(value) ? value + 1 : value;
    int end = start;
    while (end < start + 10 && Character.isLetterOrDigit(charAt(end))) {
      end++;
    }
    boolean ends;
    if (start > value) {
      ends = charAt(end) == charAt(value) && charAt(end + 1) != charAt(value);
    } else if (end == start) {
      ends = end == text.length();
    } else {
      ends =
          end == text.length()
              || ";&,}\r\n".indexOf(charAt(end)) >= 0
              || text.startsWith(" -", end);
    }
    return ends ? text.substring(start, end) : null;
  }

  private int endOfValue(int start, String separators) {
    int kind = "\"'{[".indexOf(charAt(start));
    int end = kind < 0 ? start : endOfQuoted(start, "\"'}]".charAt(kind));
    // A password may merely start with a bracket.
    return kind >= 0 && kind < 3 ? end : indexOfAny(text, end, separators);
  }

  private int endOfQuoted(int start, char closer) {
    for (int i = start + 1; i < text.length(); i++) {
      if (text.charAt(i) == '\\' || (text.charAt(i) == closer && charAt(i + 1) == closer)) {
        i++;
      } else if (text.charAt(i) == closer) {
        // In {noop}secret, the braces only name the encoding.
        boolean goesOn = closer == '}' && Credentials.isInRun(charAt(i + 1), "$+/");
        return goesOn ? indexOfAny(text, i, ";&" + SPACE) : i + 1;
      }
    }
    return text.length();
  }

  private int skip(int start, String characters) {
    int end = start;
    while (end < text.length() && characters.indexOf(text.charAt(end)) >= 0) {
      end++;
    }
    return end;
  }

  private boolean isQuote(int index) {
    return charAt(index) == '"' || charAt(index) == '\'';
  }

  private boolean isSpaceOrQuote(int index) {
    return SPACE.indexOf(charAt(index)) >= 0 || isQuote(index);
  }

  private char charAt(int index) {
    return index >= 0 && index < text.length() ? text.charAt(index) : '\0';
  }
}
