package dev.lamina.cli;

import dev.lamina.ConfigException;
import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.text.Nearest;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Prints why a command did not run or did not succeed. Each method returns the exit status. */
final class ErrorMessages {
  static final String TOO_MANY = "there are too many arguments; put text with spaces in quotes";

  private ErrorMessages() {}

  static int printBadUsage(ParameterException e, JsonOutput json) {
    CommandLine command = e.getCommandLine();
    String message =
        e instanceof UnmatchedArgumentException unmatched
            ? unmatched(unmatched)
            : String.valueOf(e.getMessage());
    // The library words it otherwise for a flag that can be repeated.
    message = Credentials.maskInside(message.replace("'--pid' (PID|NAME):", "'--pid':"));
    json.fail(new Failure(Failure.Kind.USAGE, message));
    command.getErr().println("lamina: " + SafeText.line(message));
    command.getErr().println("See `" + command.getCommandSpec().qualifiedName() + " --help`.");
    return Subcommand.BAD_USAGE;
  }

  /** The library would repeat the arguments, and one may be half of a password. */
  private static String unmatched(UnmatchedArgumentException e) {
    CommandLine command = e.getCommandLine();
    String first =
        e.getUnmatched().isEmpty() ? "" : e.getUnmatched().get(0).replaceFirst("(?s)=.*", "");
    if (!first.startsWith("-")) {
      Set<String> names = command.getSubcommands().keySet();
      return names.isEmpty()
          ? TOO_MANY
          : first
              + " is not a command; "
              + Nearest.remedy(first, names, "the commands are " + String.join(", ", names));
    }
    boolean takesValue = command.getCommandName().equals("set");
    String fallback = takesValue ? "put -- before a value that starts with a dash" : "remove it";
    return (takesValue ? "an option is unknown; " : first + " is not an option; ")
        + Nearest.remedy(first, command.getCommandSpec().optionsMap().keySet(), fallback);
  }

  static int printFailure(Exception e, PrintWriter err, JsonOutput json) {
    Failure failure = failureOf(e, Failure.Kind.FILE);
    json.fail(failure);
    String start = e instanceof ConfigException ? "" : "lamina: ";
    failure.message().lines().forEach(line -> err.println(start + SafeText.line(line)));
    return Subcommand.PROBLEM;
  }

  /** Takes the kind that a plain {@link IOException} has where it is called. */
  static Failure failureOf(Throwable e, Failure.Kind ofIo) {
    String message = String.valueOf(e.getMessage());
    if (e instanceof Failure.Thrown known) {
      return known.failure();
    } else if (e instanceof ConfigException problems) {
      return new Failure(
          Failure.Kind.INVALID,
          problems.problems().stream()
              .map(one -> SafeText.line(one.toString()))
              .collect(Collectors.joining("\n")));
    } else if (e instanceof FileSystemException file) {
      String cause =
          e instanceof AccessDeniedException
              ? "permission denied"
              : e instanceof NoSuchFileException
                  ? "no such file or folder"
                  : Objects.requireNonNullElse(file.getReason(), "can't be used");
      return new Failure(ofIo, SafeText.line(file.getFile() + ": " + cause));
    } else if (e instanceof IOException) {
      return new Failure(ofIo, message);
    } else if (e instanceof IllegalArgumentException) {
      return new Failure(Failure.Kind.REFUSED, message);
    }
    return e instanceof SecurityException
        ? new Failure(Failure.Kind.FORBIDDEN, message)
        : new Failure(
            Failure.Kind.INTERNAL, "internal error, please report it: " + StackTraces.describe(e));
  }
}
