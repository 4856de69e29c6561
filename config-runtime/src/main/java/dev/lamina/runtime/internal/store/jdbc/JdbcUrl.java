package dev.lamina.runtime.internal.store.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.runtime.internal.text.Credentials;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** A JDBC URL, and what may be shown of it. */
final class JdbcUrl {
  private static final Pattern DELIMITERS = Pattern.compile("[?&;:/@={}()]");

  private final String url;
  private final String masked;

  JdbcUrl(String url) {
    this.url = url;
    this.masked = Credentials.maskInside(url);
    if (url.split(":", 3).length < 3 || !subprotocol().matches("[\\w.+-]+")) {
      throw new IllegalArgumentException(
          "the JDBC URL names no driver; write it like jdbc:postgresql://host/database");
    }
  }

  String withCredentials() {
    return url;
  }

  /** Returns the URL without its parameters. */
  String shown() {
    return masked.split("[?;]", 2)[0];
  }

  /** Returns {@code postgresql} for {@code jdbc:postgresql://host/shop}. */
  String subprotocol() {
    return url.split(":", 3)[1].toLowerCase(Locale.ROOT);
  }

  /** Masks credentials in a driver's message, which may quote the URL whole, decoded or in part. */
  String scrub(String message, String password) {
    List<String> secrets = new ArrayList<>(List.of(password));
    List<String> harmless = List.of(DELIMITERS.split(masked, -1));
    for (String part : DELIMITERS.split(url, -1)) {
      if (!harmless.contains(part)) {
        secrets.add(part);
        secrets.add(decoded(part));
      }
    }
    secrets.removeIf(String::isEmpty);
    secrets.sort(Comparator.comparingInt(String::length).reversed());
    String scrubbed = message.replace(url, shown());
    for (String secret : secrets) {
      scrubbed = scrubbed.replace(secret, Credentials.MASK);
    }
    return Credentials.maskInside(scrubbed);
  }

  private static String decoded(String part) {
    try {
      return URLDecoder.decode(part, UTF_8);
    } catch (IllegalArgumentException e) {
      return part;
    }
  }
}
