package dev.lamina.cli;

import dev.lamina.jmx.report.ChangeReport;
import dev.lamina.jmx.report.StatusReport;
import dev.lamina.runtime.internal.text.Fault;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "reload",
    header = "Make a running JVM read its sources now.",
    description =
        "Exits with 1 if the JVM has a problem afterwards. Remote stores are read in the background.",
    footer = "  lamina reload --pid 4711")
final class ReloadCommand extends JvmCommand {
  @Mixin final ReasonFlag reason = new ReasonFlag();

  @Override
  public Integer call() throws IOException {
    if (jvmFlags.fleet.isGiven()) {
      throw badUsage("reload does not go through etcd; use --pid or --url");
    }
    return jvmFlags.ask(
        this,
        agent -> {
          ChangeReport change = agent.reload(reason.text);
          StatusReport status = agent.status(false);
          return JvmAnswer.withHealth(
              List.of(change, new Health(status.isHealthy(), status.problems())),
              change.toString(),
              status);
        });
  }

  /** What {@code --json} says of the JVM afterwards. */
  record Health(boolean isHealthy, List<Fault> problems) {}
}
