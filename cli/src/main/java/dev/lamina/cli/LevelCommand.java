package dev.lamina.cli;

import dev.lamina.jmx.report.LoggersReport;
import dev.lamina.runtime.internal.override.ChangeRequest;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "level",
    header = "Set or list log levels in a running JVM.",
    description = "Without a level, lists the loggers whose names start with LOGGER.",
    footer = {
      "  lamina level com.shop.db DEBUG --for 10m --pid 4711",
      "  lamina level com.shop.db --reset --pid 4711",
      "  lamina level --pid 4711"
    })
final class LevelCommand extends ChangeCommand {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "LOGGER",
      description = "A logger or package, or root.")
  String logger = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "LEVEL",
      description = "TRACE, DEBUG, INFO, WARN, ERROR or OFF.")
  @Nullable String level;

  @CommandLine.Mixin final ForFlag expiry = new ForFlag();

  @CommandLine.Option(names = "--reset", description = "Undo it now.")
  boolean reset;

  @Override
  public Integer call() throws IOException {
    String duration = expiry.duration;
    String key = LoggersReport.keyOf(logger);
    if (reset
        ? level != null || duration != null || logger.isEmpty()
        : level == null && duration != null) {
      throw badUsage("give LOGGER LEVEL with or without --for, or LOGGER --reset");
    } else if (reset) {
      return change(ChangeRequest.unset(key));
    } else if (level != null) {
      return change(
          duration == null
              ? ChangeRequest.set(key, level.strip())
              : ChangeRequest.setFor(key, level.strip(), ChangeRequest.durationOf(duration)));
    }
    String name = LoggersReport.withoutWildcard(logger.strip());
    return jvmFlags.ask(
        this,
        agent -> {
          LoggersReport named =
              new LoggersReport(
                  agent.loggers().loggers().stream()
                      .filter(one -> one.logger().regionMatches(true, 0, name, 0, name.length()))
                      .toList());
          return named.loggers().isEmpty()
              ? JvmAnswer.of(named)
                  .warning(
                      "no such logger is listed; explain " + key + " says what that name reaches")
              : JvmAnswer.of(named);
        });
  }
}
