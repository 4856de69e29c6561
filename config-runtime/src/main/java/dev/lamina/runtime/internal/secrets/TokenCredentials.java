package dev.lamina.runtime.internal.secrets;

import static dev.lamina.runtime.internal.secrets.Credentials.endOfRun;
import static dev.lamina.runtime.internal.secrets.Credentials.hasAt;
import static dev.lamina.runtime.internal.secrets.Credentials.isInRun;

import java.util.Base64;
import java.util.BitSet;

/**
 * Finds private keys, JWTs, password hashes, Camel's raw values, and the credentials of HTTP's
 * authentication schemes.
 */
final class TokenCredentials {
  private static final String BEGIN = "-----BEGIN ";
  private static final String TOKEN_SIGNS = "_.~+/=-";
  private static final String[] SCHEMES = {"Bearer ", "Basic ", "Token ", "ApiKey ", "Negotiate "};

  /** What stands before a hash or a password, beside the {@code $id$} of Unix's crypt. */
  private static final String[] ENCODINGS = {
    "{noop}",
    "{bcrypt}",
    "{scrypt",
    "{argon2",
    "{pbkdf2",
    "{ssha",
    "{sha",
    "{md5}",
    "{smd5}",
    "{crypt}",
    "{ldap}",
    "pbkdf2_sha",
    "SCRAM-SHA-256$",
    "OBF:",
    "digest:"
  };

  private static final String HASH_SIGNS = "$./+=,:_-@{}";
  private static final int SHORTEST_HASH = 20;

  private TokenCredentials() {}

  static void mark(String text, BitSet hidden) {
    markPrivateKeys(text, hidden);
    markJwts(text, hidden);
    markHashes(text, hidden);
    markRawValues(text, "RAW(", ")&", hidden);
    markRawValues(text, "RAW{", "}&", hidden);
    for (int space = text.indexOf(' '); space >= 0; space = text.indexOf(' ', space + 1)) {
      for (String scheme : SCHEMES) {
        if (hasAt(text, space + 1 - scheme.length(), scheme)) {
          markAfterScheme(text, space + 1 - scheme.length(), scheme, hidden);
        }
      }
    }
  }

  private static void markPrivateKeys(String text, BitSet hidden) {
    for (int begin = text.indexOf(BEGIN); begin >= 0; ) {
      int end = endOfRun(text, begin + BEGIN.length(), " ");
      if (text.substring(begin, end).contains("PRIVATE KEY")) {
        int body = text.startsWith("-----", end) ? end + 5 : end;
        int footer = text.indexOf("-----END ", body);
        end = footer < 0 ? text.length() : footer;
        hidden.set(body, end);
      }
      begin = text.indexOf(BEGIN, end);
    }
  }

  /** Its header is JSON in Base64, which always starts the same way. */
  private static void markJwts(String text, BitSet hidden) {
    for (int start = text.indexOf("eyJ"); start >= 0; ) {
      int end = endOfRun(text, start, "_.=+/-");
      String token = text.substring(start, end);
      if (token.indexOf('.') >= 8 && token.lastIndexOf('.') > token.indexOf('.')) {
        hidden.set(start, end);
      }
      start = text.indexOf("eyJ", end);
    }
  }

  private static void markHashes(String text, BitSet hidden) {
    for (int start = 0; start < text.length(); start++) {
      if (startsHash(text, start)) {
        int end = endOfRun(text, start, HASH_SIGNS);
        if (hasAt(text, start, "{noop}")) {
          end = Credentials.indexOfAny(text, start, "\r\n");
        }
        if (end - start >= SHORTEST_HASH || hasAt(text, start, "{noop}")) {
          hidden.set(start, end);
          start = end;
        }
      }
    }
  }

  private static boolean startsHash(String text, int start) {
    // Within a word or a path, it is a nested class or a template.
    if (start > 0 && isInRun(text.charAt(start - 1), "$/")) {
      return false;
    } else if (text.charAt(start) == '$') {
      int end = endOfRun(text, start + 1, "-");
      return end > start + 1 && text.startsWith("$", end) && !text.startsWith("${", end);
    }
    for (String encoding : ENCODINGS) {
      if (hasAt(text, start, encoding)) {
        return true;
      }
    }
    return false;
  }

  /** Camel writes a password so, which may then hold any character. */
  private static void markRawValues(String text, String opener, String closer, BitSet hidden) {
    for (int start = text.indexOf(opener); start >= 0; ) {
      int close = text.indexOf(closer, start);
      int end = close < 0 ? text.length() : close + 1;
      hidden.set(start, end);
      start = text.indexOf(opener, end);
    }
  }

  private static void markAfterScheme(String text, int at, String scheme, BitSet hidden) {
    int start = at + scheme.length();
    while (start < text.length() && text.charAt(start) == ' ') {
      start++;
    }
    // Some services join two parts of a token with one of the further signs.
    String token = text.substring(start, endOfRun(text, start, TOKEN_SIGNS + ":|%"));
    boolean isWord = at == 0 || !isInRun(text.charAt(at - 1), "");
    boolean isAddress = token.startsWith("/") || token.contains("://");
    if ((text.startsWith("Bearer ", at) && token.length() >= 8)
        || (isWord && !isAddress && (token.length() >= 16 || looksRandom(token)))
        || (scheme.equals("Basic ") && isUserAndPassword(token))) {
      hidden.set(start, start + token.length());
    }
  }

  /** Tells a token from a word, as in {@code Basic plan} or {@code /webhooks/orders}. */
  static boolean looksRandom(String text) {
    int letters = 0;
    int digits = 0;
    int longestWord = 0;
    boolean hasInnerCapital = false;
    for (int i = 0, word = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      word = Character.isLetter(c) ? word + 1 : 0;
      longestWord = Math.max(longestWord, word);
      letters += word > 0 ? 1 : 0;
      digits += Character.isDigit(c) ? 1 : 0;
      hasInnerCapital |= word > 1 && Character.isUpperCase(c);
    }
    return longestWord >= 16
        || digits >= 10
        || (text.length() >= 6 && (hasInnerCapital || (letters > 0 && digits > 0)));
  }

  private static boolean isUserAndPassword(String token) {
    if (token.length() % 4 != 0 || endOfRun(token, 0, "+/=") < token.length()) {
      return false;
    }
    try {
      boolean hasColon = false;
      for (byte b : Base64.getDecoder().decode(token)) {
        if (b < ' ') {
          return false;
        }
        hasColon |= b == ':';
      }
      return hasColon;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
