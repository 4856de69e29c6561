package dev.lamina.agent;

import dev.lamina.agent.weave.InjectRules;
import dev.lamina.cli.CommandLineMain;
import dev.lamina.integrations.levels.StrayLevels;
import dev.lamina.integrations.levels.WantedLevels;
import java.util.function.ToIntFunction;

/** Starts the command line, and gives it the agent's own reading of log levels and rules. */
public final class CommandLineStart implements ToIntFunction<String[]> {
  /** Runs a command, and returns the exit status. */
  @Override
  public int applyAsInt(String[] arguments) {
    return CommandLineMain.run(
        arguments,
        (snapshot, binder) -> {
          WantedLevels unused = WantedLevels.read(snapshot, binder);
          StrayLevels.warnOf(snapshot, binder);
          InjectRules.check(snapshot, binder);
        });
  }
}
