package dev.lamina.runtime.internal.secrets;

import static dev.lamina.runtime.internal.secrets.Credentials.endOfRun;
import static dev.lamina.runtime.internal.secrets.Credentials.hasAt;
import static dev.lamina.runtime.internal.secrets.Credentials.indexOfAny;
import static dev.lamina.runtime.internal.secrets.Credentials.isInRun;

import java.util.BitSet;
import java.util.Locale;

/** Finds the password before an address's {@code @}, and the token in a webhook's path. */
final class UrlCredentials {
  private static final String SPACE = " \t\r\n";
  private static final String ORACLE = "jdbc:oracle:";

  /** What stands before an address or a package, and is no user. */
  private static final String PREFIXES = " mailto sip sips xmpp acct npm serviceaccount ";

  private UrlCredentials() {}

  static void mark(String text, BitSet hidden) {
    for (int scheme = text.indexOf("://"); scheme >= 0; ) {
      int start = scheme + 3;
      boolean isJdbc = text.substring(Math.max(0, scheme - 32), scheme).contains("jdbc:");
      boolean namesContainer = isAnyBefore(text, scheme, "abfs", "abfss", "wasb", "wasbs", "jceks");
      scheme = text.indexOf("://", start);
      String rest = text.substring(start, scheme < 0 ? text.length() : scheme);
      // With these schemes, a lone word before the at sign is a container or a file system.
      if (!namesContainer || indexOfAny(rest, 0, ":") < rest.indexOf('@')) {
        markUserInfo(rest, isJdbc, start, hidden);
      }
      markWebhook(rest.substring(0, indexOfAny(rest, 0, SPACE + "?#\"'")), start, hidden);
    }
    if (text.indexOf('@') >= 0) {
      markOracle(text, hidden);
      markMysqlDsn(text, hidden);
      for (int start = 0; start < text.length(); ) {
        int end = indexOfAny(text, start, SPACE);
        markWithoutScheme(text.substring(start, end), start, hidden);
        start = end + 1;
      }
    }
  }

  private static boolean isAnyBefore(String text, int end, String... words) {
    for (String word : words) {
      if (text.startsWith(word, end - word.length())) {
        return true;
      }
    }
    return false;
  }

  /** A password may hold an unescaped slash or at sign, so the last at sign counts. */
  private static void markUserInfo(String rest, boolean isJdbc, int offset, BitSet hidden) {
    int at = rest.lastIndexOf('@');
    int parameters = indexOfAny(rest, 0, "?;");
    if (isJdbc) {
      // Db2's parameters follow a colon after the database.
      parameters = Math.min(parameters, indexOfAny(rest, indexOfAny(rest, 0, "/"), ":"));
    }
    if (at > parameters && isInParameter(rest, parameters, at, isJdbc)) {
      int name = rest.lastIndexOf(rest.charAt(parameters) == '?' ? '&' : ';', at);
      if (name > parameters && indexOfAny(rest, name, "=") > at) {
        // What has no name is the rest of a password with an unescaped separator.
        hidden.set(offset + name, offset + indexOfAny(rest, at, "&;" + SPACE));
      }
      at = rest.lastIndexOf('@', parameters);
    }
    if (at > 0) {
      String user = rest.substring(0, at);
      int colon = user.indexOf(':');
      int slash = user.indexOf('/');
      boolean isPath = slash >= 0 && (colon < 0 || slash < colon) && user.indexOf('@') < 0;
      if (!isPath) {
        // Without a colon, the user name is itself the token.
        boolean keepsUser = colon >= 0 && user.lastIndexOf('@', colon) < 0;
        hidden.set(offset + (keepsUser ? colon + 1 : 0), offset + at);
      }
    }
  }

  /**
   * In {@code a:1?b=c@d}, the password could as well be {@code 1?b=c}. So the at sign is taken for
   * part of a parameter only after a proper host, and with one more sign that it is.
   */
  private static boolean isInParameter(String rest, int parameters, int at, boolean isJdbc) {
    if (indexOfAny(rest, parameters, "=") > at) {
      return false;
    }
    int host = rest.lastIndexOf('@', parameters) + 1;
    String hosts = rest.substring(host, indexOfAny(rest, host, "/?;"));
    if (!areHosts(hosts)) {
      return false;
    }
    return (host == 0 && (isJdbc || hosts.indexOf(':') < 0))
        || namesUserOrSecret(rest.substring(parameters, at));
  }

  private static boolean areHosts(String hosts) {
    for (String host : hosts.split(",", -1)) {
      int name = host.startsWith("[") ? host.indexOf(']') + 1 : endOfRun(host, 0, "_.-\\");
      for (int i = name; i < host.length(); i++) {
        if (i == name ? host.charAt(i) != ':' : !Character.isDigit(host.charAt(i))) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean namesUserOrSecret(String parameters) {
    for (int start = 1; start < parameters.length(); ) {
      int end = endOfRun(parameters, start, "_.-");
      String name = parameters.substring(start, end);
      String lower = name.toLowerCase(Locale.ROOT);
      if (parameters.startsWith("=", end)
          && (lower.contains("user")
              || lower.contains("mail")
              || lower.endsWith("name")
              || " uid login principal account from to ".contains(" " + lower + " ")
              || SecretNames.isSecret(name, null))) {
        return true;
      }
      start = indexOfAny(parameters, end, "&;?") + 1;
    }
    return false;
  }

  /** Marks what looks like a token, once the host or the path has said that this is a webhook. */
  private static void markWebhook(String url, int offset, BitSet hidden) {
    int slash = indexOfAny(url, 0, "/");
    String host = url.substring(0, slash).toLowerCase(Locale.ROOT);
    boolean isWebhook = host.contains("hook") || host.equals("api.telegram.org");
    String previous = "";
    for (int depth = 0; slash < url.length(); depth++) {
      int end = indexOfAny(url, slash + 1, "/");
      String segment = url.substring(slash + 1, end);
      // Slack's and Discord's tokens are known by their places.
      boolean isInPlace =
          (host.startsWith("hooks.") && depth >= 3)
              || (!previous.isEmpty()
                  && Character.isDigit(previous.charAt(0))
                  && segment.length() >= 8);
      String lower = segment.toLowerCase(Locale.ROOT);
      boolean saysWebhook =
          lower.contains("webhook") || lower.equals("hook") || lower.equals("hooks");
      if (isWebhook
          && !(saysWebhook && segment.length() < 20)
          && (isInPlace || TokenCredentials.looksRandom(segment))) {
        hidden.set(offset + slash + 1, offset + end);
      }
      previous = isWebhook ? segment : "";
      isWebhook |= saysWebhook;
      slash = end;
    }
  }

  /** Marks the password of {@code jdbc:oracle:thin:scott/tiger@host}. */
  private static void markOracle(String text, BitSet hidden) {
    int at = text.lastIndexOf('@');
    for (int i = 0; i < at; i++) {
      if (hasAt(text, i, ORACLE)) {
        i = indexOfAny(text, i, "/@" + SPACE);
        if (i < at && text.charAt(i) == '/' && text.charAt(i - 1) != ':') {
          hidden.set(i + 1, at);
          return;
        }
      }
    }
  }

  /** Marks the password of {@code user:any text@tcp(host)/db}. */
  private static void markMysqlDsn(String text, BitSet hidden) {
    int at = Math.max(text.lastIndexOf("@tcp("), text.lastIndexOf("@unix("));
    int colon = text.indexOf(':');
    if (colon >= 0 && colon < at) {
      hidden.set(colon + 1, at);
    }
  }

  /** Marks the passwords of {@code user:pw@host:1,user:pw@other:1}, in a text without spaces. */
  private static void markWithoutScheme(String word, int offset, BitSet hidden) {
    if (word.contains("RULE:[")) {
      // Kerberos maps principals to users so.
      return;
    }
    int scheme = word.indexOf("://");
    int end = scheme < 0 ? word.length() : scheme;
    int password = -1;
    int at = -1;
    for (int i = 0; i <= end; i++) {
      if (i == end || word.startsWith("\",\"", i) || endsAddress(word, at, i)) {
        if (password >= 0 && at > password) {
          hidden.set(offset + password, offset + at);
        }
        password = -1;
        at = -1;
      } else if (password < 0 && hasAt(word, i, "jdbc:")) {
        // A driver's name is no user, and Oracle's URLs have a rule of their own.
        i = hasAt(word, i, ORACLE) ? end - 1 : Math.min(end - 1, endOfRun(word, i + 5, ""));
      } else if (password < 0 && word.charAt(i) == ':' && followsUser(word, i)) {
        password = i + 1;
      } else if (password >= 0 && word.charAt(i) == '@' && startsHost(word, i + 1)) {
        at = i;
      }
    }
  }

  /** Only a comma after a port starts another address. Any other may be part of the password. */
  private static boolean endsAddress(String word, int at, int comma) {
    if (at < 0 || word.charAt(comma) != ',') {
      return false;
    }
    int port = comma;
    while (Character.isDigit(word.charAt(port - 1))) {
      port--;
    }
    return port + 2 <= comma && port > at + 2 && word.charAt(port - 1) == ':';
  }

  private static boolean followsUser(String word, int colon) {
    int start = colon;
    while (start > 0 && isInRun(word.charAt(start - 1), "_.%+-")) {
      start--;
    }
    String user = word.substring(start, colon).toLowerCase(Locale.ROOT);
    if (word.startsWith("User:", start) || word.startsWith("Group:", start)) {
      // Kafka writes a principal so, and after that comes no port.
      return word.startsWith(":", indexOfAny(word, colon + 1, ":;,"));
    } else if (user.isEmpty()) {
      return colon == 0 || "\"'}]".indexOf(word.charAt(colon - 1)) < 0;
    }
    return !PREFIXES.contains(" " + user + " ");
  }

  /** An image's digest also follows an at sign. */
  private static boolean startsHost(String word, int start) {
    return start < word.length()
        && isInRun(word.charAt(start), "[(/$_")
        && !word.startsWith("sha256:", start);
  }
}
