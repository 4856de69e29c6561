package dev.lamina.runtime.internal.text;

import static dev.lamina.runtime.internal.text.Credentials.endOfRun;
import static dev.lamina.runtime.internal.text.Credentials.hasAt;
import static dev.lamina.runtime.internal.text.Credentials.isInRun;

import java.util.Base64;
import java.util.BitSet;

/** Finds private keys, JWTs, and the credentials of HTTP's authentication schemes. */
final class TokenCredentials {
  private static final String BEGIN = "-----BEGIN ";
  private static final String TOKEN_SIGNS = "_.~+/=-";
  private static final String[] SCHEMES = {"Bearer ", "Basic ", "Token ", "ApiKey ", "Negotiate "};

  private TokenCredentials() {}

  static void mark(String text, BitSet hidden) {
    markPrivateKeys(text, hidden);
    markJwts(text, hidden);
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
