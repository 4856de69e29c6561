package dev.lamina.runtime.internal.store.jdbc;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Derives from a URL the text that goes into the digest which names its cache file. This is how the
 * first release showed a URL, and it is part of the stored format: any change here loses existing
 * caches. It can keep a part of a password, so it must not be shown.
 */
final class CacheName {
  private static final String MASK = "******";
  private static final Pattern ORACLE = Pattern.compile("(?i)(jdbc:oracle:\\w+:[^/@\\s]+/).+@");
  private static final Pattern MYSQL = Pattern.compile("^([^:@]*+:).+(@(?:tcp|unix)\\()");
  private static final Pattern BEARER = Pattern.compile("Bearer [\\w.~+/=-]{8,}+");
  private static final Pattern NAME =
      Pattern.compile("(?<![\\w-])([\\w-]++)(?:\\s*+=|\"\\s*+:)\\s*+");
  private static final Pattern SECRET_NAME =
      Pattern.compile(
          "pass|sig|auth|.*(signature|password|passwd|pwd|passphrase|secret|token|key|credential"
              + "|connectionstring)");

  private CacheName() {}

  static String of(String url) {
    StringBuilder logins = new StringBuilder();
    for (String piece : url.split("(?=://)", -1)) {
      logins.append(piece.startsWith("://") ? "://" + maskLogin(piece.substring(3)) : piece);
    }
    String text = ORACLE.matcher(logins).replaceAll("$1" + MASK + "@");
    text = MYSQL.matcher(text).replaceAll("$1" + MASK + "$2");
    text = BEARER.matcher(text).replaceAll("Bearer " + MASK);
    return maskValues(text).split("[?;]", 2)[0];
  }

  private static String maskLogin(String afterScheme) {
    int at = afterScheme.lastIndexOf('@');
    String login = afterScheme.substring(0, Math.max(at, 0));
    int colon = login.indexOf(':');
    int slash = login.indexOf('/');
    if (at <= 0 || (slash >= 0 && (colon < 0 || slash < colon) && login.indexOf('@') < 0)) {
      return afterScheme;
    }
    boolean keepsUser = colon >= 0 && login.lastIndexOf('@', colon) < 0;
    return login.substring(0, keepsUser ? colon + 1 : 0) + MASK + afterScheme.substring(at);
  }

  private static String maskValues(String text) {
    StringBuilder masked = new StringBuilder();
    int done = 0;
    Matcher name = NAME.matcher(text);
    for (int from = 0; name.find(from); from = Math.max(done, name.end())) {
      String letters = name.group(1).toLowerCase(Locale.ROOT).replaceAll("[-_]", "");
      if (SECRET_NAME.matcher(letters).matches()) {
        boolean inQuery = name.start() > 0 && "?&".indexOf(text.charAt(name.start() - 1)) >= 0;
        masked.append(text, done, name.end()).append(MASK);
        done = endOfValue(text, name.end(), inQuery ? '&' : ';');
      }
    }
    return masked.append(text, done, text.length()).toString();
  }

  private static int endOfValue(String text, int start, char separator) {
    int quote = start < text.length() ? "\"'{".indexOf(text.charAt(start)) : -1;
    if (quote < 0) {
      int end = text.indexOf(separator, start);
      return end < 0 ? text.length() : end;
    }
    String closer = "\"'}".substring(quote, quote + 1);
    for (int i = start + 1; i < text.length(); i++) {
      if (text.charAt(i) == '\\' || text.startsWith(closer + closer, i)) {
        i++;
      } else if (text.startsWith(closer, i)) {
        return i + 1;
      }
    }
    return text.length();
  }
}
