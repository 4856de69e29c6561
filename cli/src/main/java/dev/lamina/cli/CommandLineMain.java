package dev.lamina.cli;

import dev.lamina.Setting;
import dev.lamina.runtime.internal.source.ProcessInfo;
import java.io.FileDescriptor;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** {@code java -jar lamina.jar}. A command is registered by its line in {@code subcommands}. */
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
      DocsCommand.class,
      SecretsCommand.class,
      PsCommand.class,
      StatusCommand.class,
      SetCommand.class,
      UnsetCommand.class,
      LevelCommand.class,
      UndoCommand.class,
      HistoryCommand.class,
      ReloadCommand.class,
      ConsoleCommand.class,
      AttachCommand.class,
      CompletionCommand.class,
      CommandLine.HelpCommand.class
    })
public final class CommandLineMain {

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
  public static int run(String[] arguments, AgentKeysCheck agentKeysCheck) {
    // Without a locale the JVM garbles all but ASCII, and `set` would store that. ProcessInfo reads
    // such arguments again from the operating system.
    return run(
        new Invocation(
            ProcessInfo.current(List.of(arguments)),
            System.in,
            Terminal.open(FileDescriptor.out),
            Terminal.open(FileDescriptor.err),
            agentKeysCheck));
  }

  static int run(Invocation invocation) {
    CommandLine commands = new CommandLine(new CommandLineMain());
    JsonOutput json = new JsonOutput();
    List<String> words = invocation.process().arguments();
    // Until the words have been parsed, the flag can only be looked for.
    AtomicBoolean printsJson =
        new AtomicBoolean(
            words.stream().takeWhile(word -> !word.equals("--")).anyMatch(JsonOutput.FLAG::equals));
    commands.getCommandSpec().version("lamina " + version());
    prepareSubcommands(commands, invocation);
    commands
        .setOut(invocation.out())
        .setErr(invocation.err())
        .setColorScheme(
            CommandLine.Help.defaultColorScheme(Terminal.isInteractive() ? Ansi.AUTO : Ansi.OFF))
        .setCaseInsensitiveEnumValuesAllowed(true)
        // Keys and values are the user's own text, whatever they look like.
        .setExpandAtFiles(false)
        .setPosixClusteredShortOptionsAllowed(false)
        .setAllowSubcommandsAsOptionParameters(true)
        .setAllowOptionsAsOptionParameters(true)
        .setParameterExceptionHandler((e, all) -> ErrorMessages.printBadUsage(e, json))
        .setExecutionStrategy(
            parsed -> {
              printsJson.set(handOver(json, parsed));
              return new CommandLine.RunLast().execute(parsed);
            })
        .setExecutionExceptionHandler(
            (e, command, parsed) -> ErrorMessages.printFailure(e, command.getErr(), json));
    if (words.isEmpty()) {
      commands.usage(commands.getErr());
      return Subcommand.BAD_USAGE;
    }

    int status = commands.execute(withoutAppArguments(words, commands).toArray(String[]::new));
    if (printsJson.get()) {
      json.print(status, invocation.out());
    }
    return status;
  }

  /** Gives the output to a command that has the flag, and says whether it has. */
  private static boolean handOver(JsonOutput json, CommandLine.ParseResult parsed) {
    if (parsed.hasSubcommand()) {
      return !parsed.isUsageHelpRequested()
          && !parsed.isVersionHelpRequested()
          && handOver(json, parsed.subcommand());
    }
    boolean isWanted = parsed.hasMatchedOption(JsonOutput.FLAG) && !parsed.isUsageHelpRequested();
    if (isWanted && parsed.commandSpec().userObject() instanceof Subcommand command) {
      command.json = json;
    }
    return isWanted;
  }

  /** Gives every command what they all have, so that a new one declares only what is its own. */
  private static void prepareSubcommands(CommandLine parent, Invocation invocation) {
    for (CommandLine command : parent.getSubcommands().values()) {
      CommandSpec spec = command.getCommandSpec();
      spec.usageMessage()
          .abbreviateSynopsis(true)
          .sortOptions(false)
          .width(100)
          .longOptionsMaxWidth(28);
      if (spec.userObject() instanceof Subcommand subcommand) {
        subcommand.invocation = invocation;
        spec.usageMessage().footerHeading("%nExamples:%n");
      }
      if (!List.of("help", "completion", "console").contains(spec.name())) {
        spec.addOption(
            OptionSpec.builder(JsonOutput.FLAG)
                .arity("0")
                .description("Print one JSON object, also for a failure.")
                .build());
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
      prepareSubcommands(command, invocation);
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

  private static String version() {
    // The classes of the API are the ones that know the jar's manifest.
    return Objects.requireNonNullElse(
        Setting.class.getPackage().getImplementationVersion(), "(unreleased)");
  }
}
