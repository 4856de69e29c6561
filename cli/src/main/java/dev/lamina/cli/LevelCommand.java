package dev.lamina.cli;

import dev.lamina.cli.client.RunningJvm;
import dev.lamina.jmx.Loggers;
import java.io.IOException;
import java.util.List;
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
final class LevelCommand extends JvmCommand {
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

  @CommandLine.Mixin final MustApplyFlag mustApply = new MustApplyFlag();

  @Override
  public Integer call() throws IOException {
    String duration = expiry.duration;
    String name = Loggers.withoutWildcard(logger.strip());
    String key =
        "Logging:LogLevel:" + (name.isEmpty() || name.equalsIgnoreCase("root") ? "Default" : name);
    if (reset
        ? level != null || duration != null || logger.isEmpty()
        : level == null && duration != null) {
      throw badUsage("give LOGGER LEVEL with or without --for, or LOGGER --reset");
    } else if (reset) {
      return change("unset", key, "resetLevel", logger);
    } else if (level != null) {
      return duration == null
          ? change("set", key, "setLevel", logger, level)
          : change("setFor", key, "setLevelFor", logger, level, duration);
    }
    try (RunningJvm jvm = jvmFlags.connect(this)) {
      List<String> lines =
          jvm.read("Logging", "LevelLines").stream()
              .filter(line -> line.regionMatches(true, 0, name, 0, name.length()))
              .toList();
      print(lines);
      if (lines.isEmpty()) {
        warn("no such logger is listed; explain " + key + " says what that name reaches");
      }
      return OK;
    }
  }

  private int change(String onKey, String key, String onLogger, String... arguments)
      throws IOException {
    try (RunningJvm jvm = jvmFlags.connect(this)) {
      String value = level == null ? "" : level.strip();
      print(
          mustApply.change(
              jvm,
              () -> jvm.call("Logging", onLogger, arguments),
              onKey,
              key,
              value,
              expiry.duration));
      return OK;
    }
  }
}
