package dev.lamina.runtime.internal.store.etcd;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The parts of a {@code source} option. Errors never quote it, since it may hold a password. */
record EtcdLocation(
    String name,
    List<Host> members,
    String prefix,
    @Nullable String user,
    @Nullable String password) {

  private static final int DEFAULT_PORT = 2379;
  private static final String PREFIX_PARAMETER = "?prefix=";

  static EtcdLocation parse(String location) {
    int slashes = location.indexOf(':') + 1;
    if (!location.startsWith("//", slashes)) {
      throw refusal("has no // after its scheme");
    }
    String scheme = location.substring(0, slashes - 1).toLowerCase(Locale.ROOT);
    String rest = location.substring(slashes + 2);

    int at = rest.lastIndexOf('@');
    String[] login = rest.substring(0, Math.max(at, 0)).split(":", 2);
    if (at >= 0 && endOfHosts(rest) < at) {
      throw refusal("has an @ after a / or ?, where the first is %40 and the others %2F and %3F");
    }
    rest = rest.substring(at + 1);

    List<Host> members = new ArrayList<>();
    for (String host : rest.substring(0, endOfHosts(rest)).split(",", -1)) {
      Host member = Host.parse(host, DEFAULT_PORT);
      if (member == null) {
        throw refusal("has a host or port that is not valid");
      }
      members.add(member);
    }
    return new EtcdLocation(
        scheme + "://" + rest,
        List.copyOf(members),
        prefix(rest.substring(endOfHosts(rest))),
        at > 0 ? decode(login[0]) : null,
        login.length > 1 ? decode(login[1]) : null);
  }

  private static int endOfHosts(String text) {
    int end = 0;
    while (end < text.length() && text.charAt(end) != '/' && text.charAt(end) != '?') {
      end++;
    }
    return end;
  }

  private static String prefix(String tail) {
    int question = tail.indexOf('?');
    if (question < 0) {
      // Without the slash, /shop would take in /shopping.
      return decode(tail.endsWith("/") ? tail : tail + "/");
    }
    boolean hasPath = question > 1;
    if (hasPath || !tail.startsWith(PREFIX_PARAMETER, question) || tail.indexOf('&') >= 0) {
      throw refusal("takes either a path or ?prefix=, and no other parameter");
    }
    return decode(tail.substring(question + PREFIX_PARAMETER.length()));
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      throw refusal("has a % without two hex digits, where a percent sign is %25");
    }
  }

  private static IllegalArgumentException refusal(String cause) {
    return new IllegalArgumentException(
        "the etcd location " + cause + "; write it like etcd://host1:2379,host2:2379/shop/");
  }

  boolean usesTls() {
    return name.startsWith("etcds:");
  }

  @Override
  public String toString() {
    return name;
  }
}
