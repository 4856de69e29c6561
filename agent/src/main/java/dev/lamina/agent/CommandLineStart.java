package dev.lamina.agent;

import dev.lamina.agent.weave.InjectRules;
import dev.lamina.cli.CommandLineMain;
import dev.lamina.integrations.levels.StrayLevels;
import dev.lamina.integrations.levels.WantedLevels;

/** Starts the command line, and gives it the agent's own reading of log levels and rules. */
public final class CommandLineStart {
  private CommandLineStart() {}

  /** Runs a command, and returns the exit status. */
  public static int run(String[] arguments) {
    return CommandLineMain.run(
        arguments,
        (snapshot, binder) -> {
          WantedLevels unused = WantedLevels.read(snapshot, binder);
          StrayLevels.warnOf(snapshot, binder);
          InjectRules.check(snapshot, binder);
        });
  }
}
