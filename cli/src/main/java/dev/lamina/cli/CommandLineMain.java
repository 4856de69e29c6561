package dev.lamina.cli;

import dev.lamina.ConfigException;
import dev.lamina.Setting;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.text.Credentials;
import dev.lamina.runtime.internal.text.Nearest;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** {@code java -jar lamina.jar}. */
@Command(
    name = "lamina",
    header = "Shows, checks and changes the configuration of a Java app.",
    customSynopsis = {
      "java -jar lamina.jar COMMAND [OPTIONS]",
      "   or: java -javaagent:lamina.jar[=OPTION=VALUE,...] -jar app.jar"
    },
    footerHeading = "%n",
    footer = {
      "Each command has --help, with examples. The exit status is 0 on success, 1 for a configuration problem or a refusal, and 2 for bad usage."
    },
    subcommands = {
      ShowCommand.class,
      ExplainCommand.class,
      DiffCommand.class,
      CheckCommand.class,
      InitCommand.class,
      SchemaCommand.class,
      SecretsCommand.class,
      PsCommand.class,
      StatusCommand.class,
      SetCommand.class,
      UnsetCommand.class,
      LevelCommand.class,
      HistoryCommand.class,
      ReloadCommand.class,
      AttachCommand.class,
      CompletionCommand.class,
      CommandLine.HelpCommand.class
    })
public final class CommandLineMain {
  private static final int BAD_USAGE = 2;

  @CommandLine.Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @CommandLine.Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  /** Runs a command, and returns the exit status. */
  public static int run(String[] arguments, LevelCheck levelCheck) {
    CommandLine commands = new CommandLine(new CommandLineMain());
    commands.getCommandSpec().version("lamina " + version());
    prepare(commands);
    commands.getSubcommands().get("check").<CheckCommand>getCommand().levelCheck = levelCheck;
    commands
        .setOut(Terminal.open(FileDescriptor.out))
        .setErr(Terminal.open(FileDescriptor.err))
        .setColorScheme(
            CommandLine.Help.defaultColorScheme(Terminal.isInteractive() ? Ansi.AUTO : Ansi.OFF))
        .setCaseInsensitiveEnumValuesAllowed(true)
        // Keys and values are the user's own text, whatever they look like.
        .setExpandAtFiles(false)
        .setPosixClusteredShortOptionsAllowed(false)
        .setAllowSubcommandsAsOptionParameters(true)
        .setAllowOptionsAsOptionParameters(true)
        .setParameterExceptionHandler((e, all) -> badUsage(e))
        .setExecutionExceptionHandler((e, command, parsed) -> failed(e, command.getErr()));
    if (arguments.length == 0) {
      commands.usage(commands.getErr());
      return BAD_USAGE;
    }
    // Without a locale the JVM garbles all but ASCII, and `set` would store that.
    List<String> words = ProcessInfo.current(List.of(arguments)).arguments();
    return commands.execute(withoutAppArguments(words, commands).toArray(String[]::new));
  }

  private static void prepare(CommandLine parent) {
    for (CommandLine command : parent.getSubcommands().values()) {
      CommandSpec spec = command.getCommandSpec();
      spec.usageMessage()
          .abbreviateSynopsis(true)
          .sortOptions(false)
          .width(100)
          .longOptionsMaxWidth(28);
      if (spec.userObject() instanceof Subcommand) {
        spec.usageMessage().footerHeading("%nExamples:%n");
      }
      if (spec.userObject() instanceof AgentFlags.Accepted) {
        AgentFlags.addTo(spec);
      }
      if (!spec.helpCommand()) {
        spec.addOption(
            OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
      }
      prepare(command);
    }
    parent.getCommandSpec().usageMessage().width(100);
  }

  /** What follows {@code --} is the app's, and would otherwise be taken for a prefix or a key. */
  private static List<String> withoutAppArguments(List<String> arguments, CommandLine commands) {
    CommandLine command = commands.getSubcommands().get(arguments.get(0));
    int dashes = arguments.indexOf("--");
    if (dashes > 0 && command != null && command.getCommand() instanceof FilesCommand files) {
      files.appArguments = arguments.subList(dashes + 1, arguments.size());
      return arguments.subList(0, dashes);
    }
    return arguments;
  }

  private static int badUsage(ParameterException e) {
    CommandLine command = e.getCommandLine();
    String message =
        e instanceof UnmatchedArgumentException unmatched
            ? unmatched(unmatched)
            : String.valueOf(e.getMessage());
    command.getErr().println("lamina: " + SafeText.line(Credentials.maskInside(message)));
    command.getErr().println("See `" + command.getCommandSpec().qualifiedName() + " --help`.");
    return BAD_USAGE;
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

  private static int failed(Exception e, PrintWriter err) {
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
    return 1;
  }

  private static String version() {
    // The classes of the API are the ones that know the jar's manifest.
    return Objects.requireNonNullElse(
        Setting.class.getPackage().getImplementationVersion(), "(unreleased)");
  }
}
