package dev.lamina.cli;

import dev.lamina.jmx.report.StatusReport;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "status",
    header = "Show a running JVM's sources, overrides, fields and problems.",
    description = "Exits with 1 if the JVM is not healthy.",
    footer = "  lamina status --pid 4711")
final class StatusCommand extends JvmCommand {
  @Override
  public Integer call() throws IOException {
    return jvmFlags.ask(
        this,
        agent -> {
          StatusReport status = agent.status(true);
          return JvmAnswer.withHealth(
              List.of(status),
              jvmFlags.fleet.isGiven() ? status.textToCompare() : status.toString(),
              status);
        });
  }
}
