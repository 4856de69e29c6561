package dev.lamina.runtime.internal.text;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Recognizes secrets by their names, and inside URLs and connection strings. */
public final class Credentials {
  /** What is shown in place of a secret. */
  public static final String MASK = "******";

  private static final String[] ENDINGS = {
    "password",
    "passwd",
    "pwd",
    "passphrase",
    "secret",
    "token",
    "key",
    "credential",
    "connectionstring"
  };

  private Credentials() {}

  /** Says whether a name ends in a word such as password or token. */
  public static boolean isSecretName(String name) {
    String letters = letters(name);
    int end = letters.length();
    while (end > 0 && Character.isDigit(letters.charAt(end - 1))) {
      end--;
    }
    // password2 and apiKey2 are secrets, but key2 is mostly just a key.
    String word = letters.substring(0, end);
    return hasEnding(letters)
        || (hasEnding(word) && (!word.endsWith("key") || word.endsWith("apikey")));
  }

  /** Says whether a name ends in the plural of such a word, which makes all below it secret. */
  public static boolean isSecretPlural(String name) {
    String letters = letters(name);
    return letters.endsWith("s") && hasEnding(letters.substring(0, letters.length() - 1));
  }

  private static String letters(String name) {
    return name.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "").replace(" ", "");
  }

  private static boolean hasEnding(String letters) {
    for (String ending : ENDINGS) {
      if (letters.endsWith(ending)) {
        return true;
      }
    }
    return false;
  }

  /** Masks the credentials in any URL, connection string or JSON that the text holds. */
  public static String maskInside(String text) {
    if (text.indexOf('@') >= 0) {
      text = maskUserInfo(text);
      text = Patterns.ORACLE.matcher(text).replaceAll("$1" + MASK + "@");
      text = Patterns.MYSQL_DSN.matcher(text).replaceAll("$1" + MASK + "$2");
    }
    if (text.contains("Bearer ")) {
      text = Patterns.BEARER.matcher(text).replaceAll("Bearer " + MASK);
    }
    return text.indexOf('=') >= 0 || text.indexOf('"') >= 0 ? maskPairs(text) : text;
  }

  /** A password may hold an unescaped slash or at sign, so the last at sign counts. */
  private static String maskUserInfo(String text) {
    StringBuilder masked = new StringBuilder();
    int done = 0;
    for (int scheme = text.indexOf("://"); scheme >= 0; ) {
      int start = scheme + 3;
      scheme = text.indexOf("://", start);
      String rest = text.substring(start, scheme < 0 ? text.length() : scheme);
      int at = rest.lastIndexOf('@');
      if (at > 0) {
        String user = rest.substring(0, at);
        int colon = user.indexOf(':');
        int slash = user.indexOf('/');
        boolean isPath = slash >= 0 && (colon < 0 || slash < colon) && user.indexOf('@') < 0;
        if (!isPath) {
          // Without a colon, the user name is itself the token.
          boolean keepsUser = colon >= 0 && user.lastIndexOf('@', colon) < 0;
          masked.append(text, done, start + (keepsUser ? colon + 1 : 0)).append(MASK);
          done = start + at;
        }
      }
    }
    return masked.append(text, done, text.length()).toString();
  }

  private static String maskPairs(String text) {
    StringBuilder masked = new StringBuilder();
    int done = 0;
    Matcher pair = Patterns.NAME.matcher(text);
    for (int from = 0; pair.find(from); from = Math.max(done, pair.end())) {
      String name = letters(pair.group(1));
      if (hasEnding(name) || Patterns.OTHER_NAMES.matcher(name).matches()) {
        char before = pair.start() == 0 ? ';' : text.charAt(pair.start() - 1);
        masked.append(text, done, pair.end()).append(MASK);
        done = endOfValue(text, pair.end(), before == '?' || before == '&' ? '&' : ';');
      }
    }
    return masked.append(text, done, text.length()).toString();
  }

  private static int endOfValue(String text, int start, char separator) {
    int kind = start < text.length() ? "\"'{".indexOf(text.charAt(start)) : -1;
    if (kind < 0) {
      int end = text.indexOf(separator, start);
      return end < 0 ? text.length() : end;
    }
    char closer = "\"'}".charAt(kind);
    for (int i = start + 1; i < text.length(); i++) {
      boolean doubled = i + 1 < text.length() && text.charAt(i + 1) == closer;
      if (text.charAt(i) == '\\' || (text.charAt(i) == closer && doubled)) {
        i++;
      } else if (text.charAt(i) == closer) {
        return i + 1;
      }
    }
    return text.length();
  }

  /** Compiled on first use, which a plain start never reaches. */
  private static final class Patterns {
    static final Pattern NAME = Pattern.compile("(?<![\\w-])([\\w-]++)(?:\\s*+=|\"\\s*+:)\\s*+");
    static final Pattern OTHER_NAMES = Pattern.compile("pass|sig|auth|.*signature");
    static final Pattern MYSQL_DSN = Pattern.compile("^([^:@]*+:).+(@(?:tcp|unix)\\()");
    static final Pattern BEARER = Pattern.compile("Bearer [\\w.~+/=-]{8,}+");
    static final Pattern ORACLE = Pattern.compile("(?i)(jdbc:oracle:\\w+:[^/@\\s]+/).+@");
  }
}
