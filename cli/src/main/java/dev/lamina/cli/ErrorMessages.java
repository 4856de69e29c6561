package dev.lamina.cli;

import dev.lamina.ConfigException;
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
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Prints why a command did not run or did not succeed. Each method returns the exit status. */
final class ErrorMessages {
  private ErrorMessages() {}

  static int printBadUsage(ParameterException e) {
    CommandLine command = e.getCommandLine();
    String message =
        e instanceof UnmatchedArgumentException unmatched
            ? unmatched(unmatched)
            : String.valueOf(e.getMessage());
    command.getErr().println("lamina: " + SafeText.line(Credentials.maskInside(message)));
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
          ? "there are too many arguments; put text with spaces in quotes"
          : first
              + " is not a command; "
              + Nearest.remedy(first, names, "the commands are " + String.join(", ", names));
    }
    boolean takesValue = command.getCommandName().equals("set");
    String fallback = takesValue ? "put -- before a value that starts with a dash" : "remove it";
    return (takesValue ? "an option is unknown; " : first + " is not an option; ")
        + Nearest.remedy(first, command.getCommandSpec().optionsMap().keySet(), fallback);
  }

  static int printFailure(Exception e, PrintWriter err) {
    if (e instanceof ConfigException problems) {
      problems.problems().forEach(problem -> err.println(SafeText.line(problem.toString())));
    } else if (e instanceof FileSystemException file) {
      String cause =
          e instanceof AccessDeniedException
              ? "permission denied"
              : e instanceof NoSuchFileException
                  ? "no such file or folder"
                  : Objects.requireNonNullElse(file.getReason(), "can't be used");
      err.println(SafeText.line("lamina: " + file.getFile() + ": " + cause));
    } else if (e instanceof IOException
        || e instanceof IllegalArgumentException
        || e instanceof SecurityException) {
      String.valueOf(e.getMessage())
          .lines()
          .forEach(line -> err.println("lamina: " + SafeText.line(line)));
    } else {
      err.println("lamina: internal error, please report it: " + StackTraces.describe(e));
    }
    return Subcommand.PROBLEM;
  }
}
