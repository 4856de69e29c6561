package dev.lamina.agent;

import dev.lamina.runtime.internal.source.NativeText;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What {@code main} is about to get.
 *
 * @param guessed how many of the first words were told apart only by the spaces between them, so
 *     that two of those may really be one
 */
record AppArguments(List<String> words, int guessed) {
  static final AppArguments NONE = new AppArguments(List.of(), 0);

  static AppArguments ofThisJvm() {
    String command = System.getProperty("sun.java.command", "");
    return command.indexOf(' ') < 0
        ? NONE
        : of(command, System.getProperty("java.class.path", ""), commandLine());
  }

  /**
   * The JVM's own record of main class and arguments has lost the quoting, and the process's
   * command line does not say where they start. Laying one over the other from the end gives both.
   */
  static AppArguments of(String command, String classPath, List<String> commandLine) {
    // With -jar, the class path is the jar, whose name may have spaces too.
    int start =
        !classPath.isEmpty() && (command + " ").startsWith(classPath + " ")
            ? classPath.length()
            : (command + " ").indexOf(' ');
    int first = commandLine.size();
    int end = command.length();
    for (; first > 0; first--) {
      String word = " " + commandLine.get(first - 1);
      if (end - word.length() < start || !command.startsWith(word, end - word.length())) {
        break;
      }
      end -= word.length();
    }
    // What is left is from an @argfile, or all of it if the system shows no command line.
    boolean isComplete = first > 0 && command.substring(0, end).equals(commandLine.get(first - 1));
    List<String> words =
        isComplete || end == start
            ? new ArrayList<>()
            : Launch.split(command.substring(start + 1, end), ' ');
    int guessed = words.size();
    words.addAll(commandLine.subList(first, commandLine.size()));
    // For `java App.java`, the main class is the compiler's, and the file is its first argument.
    return command.startsWith("jdk.compiler/") && !words.isEmpty()
        ? new AppArguments(words.subList(1, words.size()), Math.max(0, guessed - 1))
        : new AppArguments(words, guessed);
  }

  private static List<String> commandLine() {
    if (File.separatorChar == '\\') {
      // Java shows none on Windows, where \proc would be a plain folder that any user may make.
      return List.of();
    }
    // ProcessHandle gives no arguments once the command line is longer than a page.
    try {
      return NativeText.commandLine();
    } catch (IOException notLinux) {
      return List.of(ProcessHandle.current().info().arguments().orElse(new String[0]));
    }
  }
}
