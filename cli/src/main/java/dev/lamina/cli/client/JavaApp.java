package dev.lamina.cli.client;

import java.util.List;
import java.util.Set;

/** What a {@code java} command runs: a main class, a jar or a module. */
record JavaApp(String name, boolean isJar) {
  private static final String MODULE = "--module=";
  private static final Set<String> WITH_VALUE =
      Set.of(
          "-cp",
          "-classpath",
          "--class-path",
          "-p",
          "--module-path",
          "--upgrade-module-path",
          "--add-modules",
          "--add-opens",
          "--add-exports",
          "--add-reads",
          "--patch-module",
          "--limit-modules",
          "--enable-native-access",
          "--source");

  /** Finds the first word that is no flag of the launcher. What follows it may hold secrets. */
  static JavaApp of(List<String> words) {
    boolean isJar = false;
    for (int i = 0; i < words.size(); i += WITH_VALUE.contains(words.get(i)) ? 2 : 1) {
      String word = words.get(i);
      if (word.startsWith(MODULE)) {
        return new JavaApp(word.substring(MODULE.length()), false);
      } else if (!word.startsWith("-")) {
        return new JavaApp(word, isJar);
      }
      isJar |= word.equals("-jar");
    }
    return new JavaApp("?", false);
  }

  /**
   * Finds it in a JVM's own record of app and arguments, which are joined by spaces. With {@code
   * -jar}, the class path is the jar, and so tells where a name with spaces ends.
   */
  static JavaApp ofCommand(String command, String classPath) {
    if (!classPath.isEmpty() && (command + " ").startsWith(classPath + " ")) {
      return new JavaApp(classPath, true);
    }
    return new JavaApp(command.isEmpty() ? "?" : command.split(" ", -1)[0], false);
  }
}
