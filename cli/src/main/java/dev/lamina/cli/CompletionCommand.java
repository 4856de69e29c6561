package dev.lamina.cli;

import java.io.PrintWriter;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    header = "Print a completion script for bash and zsh.",
    description = "It completes a command named lamina, so define that too.",
    footer = {"  lamina() { java -jar /opt/lamina.jar \"$@\"; }", "  source <(lamina completion)"})
final class CompletionCommand extends Subcommand {
  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    out.print(AutoComplete.bash("lamina", spec.root().commandLine()));
    out.flush();
    return OK;
  }
}
