package dev.lamina.cli.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The flags that a JVM was started with, in the order in which it reads them. */
final class JvmOptions {
  private final List<String> flags = new ArrayList<>();

  /** Takes a way to read the files that flags name, which gives empty text for a missing one. */
  JvmOptions(List<String> arguments, Map<String, String> variables, UnaryOperator<String> files) {
    List<String> words = new ArrayList<>(wordsOf(variables.getOrDefault("JAVA_TOOL_OPTIONS", "")));
    words.addAll(wordsOf(variables.getOrDefault("JDK_JAVA_OPTIONS", "")));
    words.addAll(arguments);
    words.addAll(wordsOf(variables.getOrDefault("_JAVA_OPTIONS", "")));
    for (String word : words) {
      String file = word.replaceFirst("^(@|-XX:VMOptionsFile=)", "");
      flags.addAll(
          file.equals(word) ? List.of(word) : wordsOf(files.apply(file).replaceAll("(?m)#.*", "")));
    }
  }

  private static List<String> wordsOf(String text) {
    return List.of(text.replaceAll("[\"']", "").split("\\s+", -1));
  }

  List<String> all() {
    return flags;
  }

  /** Returns the value of the last {@code -D} for a property. */
  Optional<String> property(String name) {
    String start = "-D" + name + "=";
    return flags.stream()
        .filter(flag -> flag.startsWith(start))
        .map(flag -> flag.substring(start.length()))
        .reduce((earlier, later) -> later);
  }

  /**
   * Says whether a switch such as {@code +DisableAttachMechanism} is given, and not its opposite
   * later.
   */
  boolean has(String signAndName) {
    String opposite = (signAndName.startsWith("+") ? "-" : "+") + signAndName.substring(1);
    return flags.lastIndexOf("-XX:" + signAndName) > flags.lastIndexOf("-XX:" + opposite);
  }
}
