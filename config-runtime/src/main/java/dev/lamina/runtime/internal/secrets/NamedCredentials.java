package dev.lamina.runtime.internal.secrets;

import static dev.lamina.runtime.internal.secrets.Credentials.endOfRun;
import static dev.lamina.runtime.internal.secrets.Credentials.hasAt;
import static dev.lamina.runtime.internal.secrets.Credentials.indexOfAny;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds what follows a telling name in a text: in pairs, JSON, flags, headers and elements. */
final class NamedCredentials {
  private static final String NAME_SIGNS = "_.-";
  private static final String SPACE = " \t\r\n\f\013";

  /** After these commands, {@code -p} gives a password and not a port. */
  private static final String[] CLIENTS = {
    "mysql ", "mysqldump ", "mysqladmin ", "mariadb ", "sshpass ", " login "
  };

  private final String text;
  private final boolean isValue;
  private final boolean isJaas;
  private final int clientAt;
  private final BitSet hidden;
  private int hiddenUntil;

  // In name="db.password" value="x", the name of the secret is itself a value.
  private boolean followsWordName;
  private boolean isValueSecret;

  /** Where the last search for each kind of end stopped, so that no text is searched twice. */
  private final Map<String, Integer> searchedUntil = new HashMap<>();

  private NamedCredentials(String text, boolean isValue, BitSet hidden) {
    this.text = text;
    this.isValue = isValue;
    this.isJaas = text.contains("LoginModule");
    this.hidden = hidden;
    int first = text.length();
    for (String client : CLIENTS) {
      int at = text.indexOf(client);
      first = at < 0 ? first : Math.min(first, at);
    }
    this.clientAt = first;
  }

  static void mark(String text, boolean isValue, BitSet hidden) {
    NamedCredentials scanner = new NamedCredentials(text, isValue, hidden);
    // Names inside a marked value are read too, since their own values may reach further.
    for (int start = 0; start < text.length(); ) {
      int end = endOfRun(text, start, NAME_SIGNS);
      if (end > start) {
        scanner.markAfterName(start, end);
        scanner.noteWord(text.substring(start, end));
      }
      start = end + 1;
    }
  }

  private void noteWord(String word) {
    if (followsWordName && !word.equalsIgnoreCase("value")) {
      isValueSecret = SecretNames.isSecret(word, null);
    }
    followsWordName = word.equalsIgnoreCase("name") || word.equalsIgnoreCase("key");
  }

  private void markAfterName(int start, int end) {
    char before = charAt(start - 1);
    int next = skip(end, SPACE);
    int quote = charAt(end) == '\\' ? end + 1 : end;
    if (start > clientAt && before == ' ' && text.startsWith("-p", start)) {
      int value = end == start + 2 ? next : start + 2;
      hide(value, endOfValue(value, SPACE));
    }
    if (charAt(next) == '=') {
      markPair(start, end, skip(next + 1, SPACE), before == '?' || before == '&' ? "&" : ";");
    } else if (hasAt(text, end, "%3D")) {
      markPair(start, end, end + 3, "&");
    } else if (isQuote(quote) && charAt(skip(quote + 1, SPACE)) == ':') {
      markPair(start, end, skip(skip(quote + 1, SPACE) + 1, SPACE), ";");
    } else if (charAt(start) == '-' && next > end && (start == 0 || isSpaceOrQuote(start - 1))) {
      markFlag(start, end, next);
    } else if (charAt(start) == '-' && charAt(isQuote(end) ? end + 1 : end) == ',') {
      markFlagInList(start, end, skip(end + (isQuote(end) ? 2 : 1), SPACE));
    } else if (isValue && charAt(end) == ':' && startsHeader(start, end)) {
      markPair(start, end, skip(end + 1, " \t"), isQuote(start - 1) ? before + "\n" : "\n");
    } else if (isValue && before == '<' && charAt(end) == '>') {
      int close = indexOfAny(text, text.startsWith("<![CDATA[", end + 1) ? end + 2 : end + 1, "<");
      if (charAt(close + 1) == '/' && isSecret(start, end, end + 1)) {
        hide(end + 1, close);
      }
    }
  }

  /** Without a space after the colon, a name may as well be a prefix, as in {@code token:42}. */
  private boolean startsHeader(int start, int end) {
    return charAt(end + 1) == ' '
        ? charAt(start - 1) != ':'
        : hasAt(text, start, "X-") || (hasAt(text, start, "password:") && charAt(start - 1) != '{');
  }

  private void markPair(int start, int end, int value, String separators) {
    if (isSecret(start, end, value)) {
      hide(value, endOfValue(value, separators));
    }
  }

  private void markFlag(int start, int end, int value) {
    String flag = text.substring(start, end);
    if (flag.equals("-u") || flag.equals("--user")) {
      // This is curl's way to give a password.
      int colon = endOfRun(text, isQuote(value) ? value + 1 : value, NAME_SIGNS + "@");
      if (charAt(colon) == ':' && !Character.isDigit(charAt(value))) {
        int valueEnd = endOfValue(value, SPACE);
        hide(Math.min(colon + 1, valueEnd), valueEnd);
      }
    } else if (!text.startsWith("--", value)) {
      markPair(start, end, value, SPACE);
    }
  }

  /** A list may be written as one value, in which the item after a flag is that flag's. */
  private void markFlagInList(int start, int end, int value) {
    if (!text.startsWith("--", isQuote(value) ? value + 1 : value)) {
      markPair(start, end, value, ",");
    }
  }

  private void hide(int start, int end) {
    if (end > hiddenUntil) {
      hidden.set(Math.max(start, hiddenUntil), end);
      hiddenUntil = end;
    }
  }

  private boolean isSecret(int start, int end, int value) {
    String name = text.substring(start, end);
    String lower = name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    String letters = lower.replace("-", "").replace("_", "");
    String word = wordAt(value);
    if (word != null && SecretNames.isTrivial(word)) {
      return false;
    } else if (lower.startsWith("user_")) {
      // JAAS lists its users so, each with a password.
      if (isJaas || (isQuote(value) && !lower.equals("user_name") && !lower.equals("user_id"))) {
        return true;
      }
    } else if (isValueSecret && letters.equals("value")) {
      return true;
    } else if (letters.equals("sig") || letters.endsWith("signature")) {
      return true;
    }
    // The key of an Azure function is called code, and so is many a short harmless value.
    return SecretNames.isSecret(name, word)
        || (lower.equals("code")
            && "?&".indexOf(charAt(start - 1)) >= 0
            && endOfRun(text, value, "_/+%-") >= value + 20);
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
              || text.startsWith(" -", end)
              || (charAt(end) == ' ' && charAt(endOfRun(text, end + 1, NAME_SIGNS)) == '=');
    }
    return ends ? text.substring(start, end) : null;
  }

  private int endOfValue(int start, String separators) {
    int kind = "\"'{[".indexOf(charAt(start));
    if (kind < 0) {
      return nextOf(separators, start);
    }
    char closer = "\"'}]".charAt(kind);
    int end = endOfQuoted(start, closer);
    // In {noop}secret, the braces only name the encoding, and any password may start with [.
    boolean goesOn = closer == ']' || (closer == '}' && Credentials.isInRun(charAt(end), "$+/"));
    return goesOn ? nextOf(separators, end) : end;
  }

  private int nextOf(String separators, int start) {
    int end = searchedUntil.getOrDefault(separators, -1);
    if (end < start) {
      end = indexOfAny(text, start, separators);
      searchedUntil.put(separators, end);
    }
    return end;
  }

  private int endOfQuoted(int start, char closer) {
    String kind = text.substring(start, start + 1);
    int end = searchedUntil.getOrDefault(kind, -1);
    if (end <= start + 1) {
      end = start + 1;
      while (end < text.length() && (charAt(end) != closer || charAt(end + 1) == closer)) {
        end += charAt(end) == closer || charAt(end) == '\\' ? 2 : 1;
      }
      end = Math.min(end + 1, text.length());
      searchedUntil.put(kind, end);
    }
    return end;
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
