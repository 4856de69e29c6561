package dev.lamina.azure;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A {@code source} option. Errors never quote it, as it may be a pasted connection string. */
record Location(String name, String host, Map<String, List<String>> parameters) {
  private static final Pattern FORM =
      Pattern.compile("\\w+://([A-Za-z0-9.-]+(?::\\d{1,5})?)/?(?:\\?(.*))?");

  static Location parse(String location, String example, List<String> allowed) {
    String remedy = "; write it like " + example + ", with any of the parameters " + allowed;
    Matcher form = FORM.matcher(location);
    if (!form.matches()) {
      throw new IllegalArgumentException("the location must name a host and no more" + remedy);
    }
    Map<String, List<String>> parameters = new HashMap<>();
    for (String pair : form.group(2) == null ? new String[0] : form.group(2).split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (parts.length < 2 || !allowed.contains(parts[0])) {
        throw new IllegalArgumentException("the location has an unknown parameter" + remedy);
      }
      parameters.computeIfAbsent(parts[0], name -> new ArrayList<>()).add(decode(parts[1]));
    }
    return new Location(location, normalHost(form.group(1)), parameters);
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("the location has a stray %; write a percent sign as %25");
    }
  }

  /** Returns the one spelling of a host, or of its HTTPS address. */
  static String normalHost(String text) {
    return text.strip().toLowerCase(Locale.ROOT).replaceAll("^https://|(:443)?/?$", "");
  }

  List<String> all(String parameter) {
    return parameters.getOrDefault(parameter, List.of());
  }

  Optional<String> one(String parameter) {
    if (all(parameter).size() > 1) {
      throw new IllegalArgumentException("the location has " + parameter + " twice; keep one");
    }
    return all(parameter).stream().findFirst();
  }

  /** Returns the name without the longest of the prefixes that it has, in any case. */
  static String trim(String name, List<String> prefixes) {
    return name.substring(
        prefixes.stream()
            .filter(prefix -> startsWith(name, prefix))
            .mapToInt(String::length)
            .max()
            .orElse(0));
  }

  static boolean startsWith(String name, String prefix) {
    return name.regionMatches(true, 0, prefix, 0, prefix.length());
  }
}
