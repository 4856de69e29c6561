package dev.lamina.agent;

import dev.lamina.runtime.internal.source.NativeText;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** How this JVM was launched: where its classes are, and what {@code main} is about to get. */
final class Launch {
  private Launch() {}

  /** Returns the jars and folders of the class path, then those of the module path. */
  static List<String> classPath() {
    List<String> entries = paths("java.class.path");
    for (String entry : paths("jdk.module.path")) {
      File[] modules =
          new File(entry, "module-info.class").exists() ? null : new File(entry).listFiles();
      entries.add(entry);
      for (File module : modules == null ? new File[0] : modules) {
        entries.add(module.getPath());
      }
    }
    return entries;
  }

  /** Leaves out empty entries, which from Java 25 on would list the working directory. */
  private static List<String> paths(String property) {
    List<String> entries = split(System.getProperty(property, ""), File.pathSeparatorChar);
    entries.removeAll(List.of(""));
    return entries;
  }

  static List<String> appArguments() {
    String command = System.getProperty("sun.java.command", "");
    return command.indexOf(' ') < 0 ? List.of() : appArguments(command, commandLine());
  }

  /**
   * The JVM's own record of main class and arguments has lost the quoting, and the process's
   * command line does not say where they start. Laying one over the other from the end gives both.
   */
  static List<String> appArguments(String command, List<String> commandLine) {
    int first = commandLine.size();
    int end = command.length();
    for (; first > 0; first--) {
      String word = commandLine.get(first - 1);
      int start = end - word.length();
      if (start < 1 || command.charAt(start - 1) != ' ' || !command.startsWith(word, start)) {
        break;
      }
      end = start - 1;
    }
    String rest = command.substring(0, end);
    // What is left beside the main class came from an @argfile, and can only be split at spaces.
    boolean isComplete = first > 0 && rest.equals(commandLine.get(first - 1));
    List<String> arguments = isComplete ? new ArrayList<>(List.of(rest)) : split(rest, ' ');
    arguments.addAll(commandLine.subList(first, commandLine.size()));
    int skipped = command.startsWith("jdk.compiler/") ? 2 : 1;
    return arguments.subList(Math.min(skipped, arguments.size()), arguments.size());
  }

  private static List<String> commandLine() {
    // ProcessHandle gives no arguments once the command line is longer than a page.
    try {
      return NativeText.commandLine();
    } catch (IOException notLinux) {
      return List.of(ProcessHandle.current().info().arguments().orElse(new String[0]));
    }
  }

  private static List<String> split(String text, char separator) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    for (int end; (end = text.indexOf(separator, start)) >= 0; start = end + 1) {
      parts.add(text.substring(start, end));
    }
    parts.add(text.substring(start));
    return parts;
  }
}
