package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.format.Formats;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The names that go with a file: itself, then its OS variant, then those of the environments. */
final class Variants {
  private static final String DOT_ENV = ".env";

  private final String stem;

  /** Null where every known format counts. */
  private final @Nullable String extension;

  private final Environments environments;
  private final Formats formats;
  private boolean takesAnyEnvironment;

  private Variants(
      String stem, @Nullable String extension, Environments environments, Formats formats) {
    this.stem = stem;
    this.extension = extension;
    this.environments = environments;
    this.formats = formats;
  }

  static Variants ofDefaults(Environments environments, Formats formats) {
    return new Variants("appsettings", null, environments, formats);
  }

  static Variants of(String fileName, Environments environments, Formats formats) {
    int dot = fileName.startsWith(DOT_ENV) ? -1 : fileName.lastIndexOf('.');
    return dot < 0
        ? new Variants(fileName, "", environments, formats)
        : new Variants(
            fileName.substring(0, dot), fileName.substring(dot + 1), environments, formats);
  }

  /** Returns the format of a file. Those named like {@code .env.local} have it in front. */
  static String formatOf(String fileName) {
    String extension = Formats.extensionOf(fileName);
    return fileName.startsWith(DOT_ENV + ".") && !Formats.BUILT_IN.contains(extension)
        ? "env"
        : extension;
  }

  /** Returns the same names for all environments at once. */
  Variants inAnyEnvironment() {
    Variants all = new Variants(stem, extension, Environments.NONE, formats);
    all.takesAnyEnvironment = true;
    return all;
  }

  /** Adds each name that is of some environment, by that environment. */
  void addByEnvironment(Collection<String> names, String shownFolder, Map<String, String> files) {
    Variants all = inAnyEnvironment();
    for (String name : new TreeSet<>(names)) {
      int end = "".equals(extension) ? name.length() : name.lastIndexOf('.');
      String word =
          all.order(name) == null || end <= stem.length()
              ? ""
              : name.substring(stem.length() + 1, end);
      if (!word.isEmpty()
          && !List.of("linux", "macos", "windows", "schema")
              .contains(word.toLowerCase(Locale.ROOT))) {
        files.putIfAbsent(word, shownFolder + name);
      }
    }
  }

  boolean areDefaults() {
    return extension == null;
  }

  /** Returns a text by which the names sort into loading order, or null for any other name. */
  @Nullable String order(String name) {
    if (!name.regionMatches(extension == null, 0, stem, 0, stem.length())) {
      return null;
    }
    int end = "".equals(extension) ? name.length() : name.lastIndexOf('.');
    if (end < stem.length()) {
      return null;
    }
    int tier = tier(name.substring(stem.length(), end));
    String format = formatOf(name);
    if (tier < 0
        || !(extension == null ? formats.isDefaultEnding(format) : isSameFormat(format, tier))) {
      return null;
    }
    int position = Formats.BUILT_IN.indexOf(format);
    return ""
        + (char) ('0' + tier)
        + (char) ('a' + (position < 0 ? Formats.BUILT_IN.size() : position))
        + name;
  }

  private int tier(String middle) {
    if (middle.isEmpty()) {
      return 0;
    }
    if (middle.charAt(0) != '.' && middle.charAt(0) != '-') {
      return -1;
    }
    String word = middle.substring(1);
    if (takesAnyEnvironment) {
      return 2;
    } else if (environments.indexOf(word) >= 0) {
      return 2 + environments.indexOf(word);
    }
    return word.equalsIgnoreCase(ProcessInfo.operatingSystem()) ? 1 : -1;
  }

  private boolean isSameFormat(String format, int tier) {
    String own = String.valueOf(extension).toLowerCase(Locale.ROOT);
    return own.isEmpty()
        || own.equals(format)
        || (tier > 0 && own.replace("yml", "yaml").equals(format.replace("yml", "yaml")));
  }

  /** Returns the likely names, for a place that can't be listed cheaply. */
  List<String> likelyNames() {
    Set<String> middles = new LinkedHashSet<>(List.of("", "." + ProcessInfo.operatingSystem()));
    for (String environment : environments.names()) {
      String lower = environment.toLowerCase(Locale.ROOT);
      String upper = environment.toUpperCase(Locale.ROOT);
      for (String word : List.of(environment, lower, upper, upper.charAt(0) + lower.substring(1))) {
        middles.add("." + word);
        middles.add("-" + word);
      }
    }
    List<String> names = new ArrayList<>();
    for (String middle : middles) {
      for (String ending : extension == null ? Formats.BUILT_IN : List.of(extension)) {
        names.add(stem + middle + (ending.isEmpty() ? "" : "." + ending));
      }
    }
    return names;
  }
}
