package dev.lamina.cli;

import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.text.SafeText;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/**
 * What all commands share. An exception that one throws is printed, and the exit status is 1.
 * Extend {@link FilesCommand} to read the local layers, or {@link JvmCommand} to ask a running JVM.
 */
abstract class Subcommand implements Callable<Integer> {
  static final int OK = 0;
  static final int PROBLEM = 1;
  static final int BAD_USAGE = 2;

  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec
  CommandSpec spec;

  @SuppressWarnings("NullAway.Init") // Set by CommandLineMain before the command is called.
  Invocation invocation;

  /** Null unless {@code --json} is given. */
  @Nullable JsonOutput json;

  /** Prints a report, as JSON or as this text. */
  final void tell(Record report, String text) {
    if (json != null) {
      json.add(report);
    }
    print(text);
  }

  /**
   * Notes for {@code --json} why the command fails, which its text shows already. Returns the exit
   * status.
   */
  final int fail(Failure.Kind kind, String message) {
    if (json != null) {
      json.fail(new Failure(kind, message));
    }
    return PROBLEM;
  }

  /**
   * Prints the JVMs' answers, equal ones once, and returns the exit status.
   *
   * @param label names the JVMs that share an answer; null for a single one, which needs no name
   */
  final int tell(List<JvmAnswer> answers, @Nullable Function<List<String>, String> label) {
    boolean namesJvms = label != null;
    Function<List<String>, String> naming = label == null ? JvmNames::joined : label;
    if (json != null) {
      json.putJvms(answers);
    }
    grouped(answers, JvmAnswer::text, naming)
        .forEach(
            (text, names) ->
                print(namesJvms && !text.isEmpty() ? "== " + names + "\n" + text : text));
    grouped(answers, JvmAnswer::warnings, naming)
        .forEach(
            (lines, names) -> lines.forEach(line -> warn(namesJvms ? names + ": " + line : line)));
    grouped(answers, JvmAnswer::errorLines, naming)
        .forEach(
            (lines, names) ->
                lines.forEach(line -> warn("lamina: " + (namesJvms ? names + ": " : "") + line)));
    return answers.stream().allMatch(one -> one.error() == null) ? OK : PROBLEM;
  }

  /** Returns each distinct part of the answers, with the names of the JVMs that have it. */
  private static <T> Map<T, String> grouped(
      List<JvmAnswer> answers, Function<JvmAnswer, T> part, Function<List<String>, String> naming) {
    return answers.stream()
        .collect(
            Collectors.groupingBy(
                part,
                LinkedHashMap::new,
                Collectors.mapping(
                    JvmAnswer::jvm, Collectors.collectingAndThen(Collectors.toList(), naming))));
  }

  /**
   * Prints lines to stdout, unless the JSON goes there. Terminal codes are escaped, also in text
   * that another JVM has sent.
   */
  final void print(String text) {
    print(text.lines().toList());
  }

  final void print(List<String> lines) {
    if (json != null) {
      return;
    }
    PrintWriter out = spec.commandLine().getOut();
    lines.forEach(line -> out.append(SafeText.line(line)).append(System.lineSeparator()));
    out.flush();
  }

  /** Prints one line to stderr. */
  final void warn(String line) {
    spec.commandLine().getErr().println(SafeText.line(line));
  }

  final ParameterException badUsage(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}
