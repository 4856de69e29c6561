package dev.lamina.cli;

import dev.lamina.runtime.internal.text.SafeText;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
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

  /** Prints lines to stdout. Terminal codes are escaped, also in text that another JVM has sent. */
  final void print(String text) {
    print(text.lines().toList());
  }

  final void print(List<String> lines) {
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
