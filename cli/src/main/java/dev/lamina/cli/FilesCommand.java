package dev.lamina.cli;

import dev.lamina.runtime.internal.check.App;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.engine.Setup;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** A command that loads the layers itself, just as the agent would in this folder and shell. */
abstract class FilesCommand extends Subcommand implements AgentFlags.Accepted {
  @Mixin final AppFlag app = new AppFlag();

  List<String> appArguments = List.of();

  /** Loads the layers, prints their warnings, and throws with their errors. */
  final Engine load(App settings, @Nullable String environment) {
    Engine engine = Engine.start(setup(settings, environment, this::warn));
    settings.declareSecrets(SecretKeys.of(engine.snapshot()));
    settings.unreadable().forEach(fault -> warn(fault.toString()));
    return engine;
  }

  final Setup setup(App settings, @Nullable String environment, Consumer<String> problems) {
    return LocalSetup.of(this, settings, appArguments, environment, problems);
  }

  /** A running JVM has its own files and options, and flags for them would be silently ignored. */
  final void refuseLocalFlags(boolean reveal) {
    if (reveal) {
      throw badUsage("--reveal works on local files only; a running JVM never gives out a secret");
    }
    List<AgentFlags.Given> given = AgentFlags.given(spec);
    if (!given.isEmpty() || app.isGiven() || !appArguments.isEmpty()) {
      String what =
          !given.isEmpty()
              ? AgentFlags.flagOf(given.get(0).option())
              : app.isGiven() ? "--app" : "--";
      throw badUsage(what + " is for local files, and means nothing to a running JVM");
    }
  }
}
