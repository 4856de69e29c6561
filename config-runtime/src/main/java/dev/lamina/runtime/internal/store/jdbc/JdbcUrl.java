package dev.lamina.runtime.internal.store.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.SecretNames;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A JDBC URL, and what may be shown of it. */
final class JdbcUrl {
  private static final Pattern DELIMITERS = Pattern.compile("[?&;:/@={}(),]");

  /** A name with its equals sign, or a character that starts the parameters. */
  private static final Pattern NAME_OR_START = Pattern.compile("(?<![\\w-])([\\w-]++)\\s*=|[?;]");

  private static final Pattern NAMED_BEFORE_AT = Pattern.compile("[?;][^@]*\\w\\s*=");
  private static final Pattern PORT_IS_NO_NUMBER = Pattern.compile(":(?!\\d+(,|$))");

  /** With the words of wrappers, as in {@code jdbc:aws-wrapper:postgresql:}. */
  private static final Pattern POSTGRES_DRIVER =
      Pattern.compile("(?i)jdbc:([\\w.+-]+:)*?(postgresql|yugabytedb|edb):");

  private final String url;
  private final String shown;

  JdbcUrl(String url) {
    this.url = url;
    if (url.split(":", 3).length < 3 || !subprotocol().matches("[\\w.+-]+")) {
      throw new IllegalArgumentException(
          "the JDBC URL names no driver; write it like jdbc:postgresql://host/database");
    }
    this.shown = withoutSecrets(url);
  }

  /** Cuts the parameters off first, so that an at sign in them is not taken for a login's. */
  private static String withoutSecrets(String url) {
    Matcher found = NAME_OR_START.matcher(url);
    while (found.find()) {
      boolean isSecretPair = found.group(1) != null && isSecret(found.group(1));
      if (isSecretPair || found.group(1) == null) {
        String head = url.substring(0, found.start());
        String rest = url.substring(found.start());
        boolean hasNames = isSecretPair || NAMED_BEFORE_AT.matcher(rest).lookingAt();
        if (rest.contains("@") && (!hasNames || endsWithinALogin(head, isSecretPair))) {
          // Nothing tells where this password ends, so only the driver's name is safe.
          return url.substring(0, endOfScheme(head)) + Credentials.MASK;
        }
        return Credentials.maskInside(head)
            + (isSecretPair ? found.group() + Credentials.MASK : "");
      }
    }
    return Credentials.maskInside(url);
  }

  private static boolean isSecret(String name) {
    return SecretNames.isSecret(name, null) || name.matches("(?i)pass|sig|auth|.*signature");
  }

  /** Says whether the start of a URL ends like {@code //user:pa} or Oracle's {@code user/pa}. */
  private static boolean endsWithinALogin(String head, boolean isBeforeAPair) {
    if (head.regionMatches(true, 0, "jdbc:oracle:", 0, "jdbc:oracle:".length())) {
      return !head.contains("@");
    }
    int slashes = head.indexOf("://");
    String hosts = head.substring(Math.max(slashes + 3, head.lastIndexOf('@') + 1));
    hosts = hosts.split("/", 2)[0].replaceAll("\\[[^]]*]", "");
    // Informix and SAP put pairs straight after a colon that follows the port.
    hosts = isBeforeAPair ? hosts.replaceFirst("(?<=:\\d{1,5}):.*", "") : hosts;
    return slashes >= 0 && PORT_IS_NO_NUMBER.matcher(hosts).find();
  }

  private static int endOfScheme(String head) {
    int slash = head.indexOf('/');
    int colon = head.lastIndexOf(':', slash < 0 ? head.length() : slash);
    return colon + (head.startsWith("://", colon) ? 3 : 1);
  }

  /**
   * Returns the URL to connect with. PostgreSQL's driver names a statement {@code S_1} on its fifth
   * use, and behind a pooler in transaction mode that name may mean another client's query. The
   * parameter comes last, where it beats one that was copied from the app's own URL.
   */
  String forDriver() {
    return isPostgres() ? url + (url.contains("?") ? "&" : "?") + "prepareThreshold=0" : url;
  }

  /** Says whether PostgreSQL's driver serves the URL, or a wrapper or fork of it. */
  boolean isPostgres() {
    return POSTGRES_DRIVER.matcher(url).lookingAt();
  }

  /** Returns the URL without its parameters and credentials. */
  String shown() {
    return shown;
  }

  String cacheName() {
    return CacheName.of(url);
  }

  /** Returns {@code postgresql} for {@code jdbc:postgresql://host/shop}. */
  String subprotocol() {
    return url.split(":", 3)[1].toLowerCase(Locale.ROOT);
  }

  /** Masks credentials in a driver's message, which may quote the URL whole, decoded or in part. */
  String scrub(String message, String password) {
    List<String> secrets = new ArrayList<>(List.of(password));
    List<String> harmless = harmlessParts();
    for (String part : DELIMITERS.split(url, -1)) {
      if (!harmless.contains(part)) {
        secrets.add(part);
        secrets.add(decoded(part));
      }
    }
    secrets.removeIf(String::isEmpty);
    secrets.sort(Comparator.comparingInt(String::length).reversed());
    List<String> pieces = new ArrayList<>();
    for (String piece : message.replace(forDriver(), url).split(Pattern.quote(url), -1)) {
      for (String secret : secrets) {
        piece = piece.replace(secret, Credentials.MASK);
      }
      pieces.add(Credentials.maskInside(piece));
    }
    return String.join(shown, pieces);
  }

  /** Returns what is shown anyway, the names of parameters, and the values that are no secrets. */
  private List<String> harmlessParts() {
    List<String> parts = new ArrayList<>(List.of(DELIMITERS.split(shown, -1)));
    String[] halves = url.split("[?;]", 2);
    if (halves.length == 2 && !shown.endsWith(Credentials.MASK)) {
      String separator = url.charAt(halves[0].length()) == '?' ? "&" : ";";
      // A value in braces may hold what looks like further parameters.
      String parameters = halves[1].replaceAll("=\\s*\\{(?:[^}]|}})*+}?", "=");
      for (String parameter : parameters.split(separator, -1)) {
        String[] pair = parameter.split("=", 2);
        if (pair.length == 2) {
          boolean isPlain =
              !isSecret(pair[0].strip()) && parameter.equals(Credentials.maskInside(parameter));
          parts.addAll(List.of(DELIMITERS.split(isPlain ? parameter : pair[0], -1)));
        }
      }
    }
    return parts;
  }

  private static String decoded(String part) {
    try {
      return URLDecoder.decode(part, UTF_8);
    } catch (IllegalArgumentException e) {
      return part;
    }
  }
}
