package dev.lamina.cli;

import dev.lamina.cli.client.RunningJvm;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "history",
    header = "List the last changes in a running JVM.",
    description = "Up to 1,000, oldest first: when, what, old and new, who, and from where.",
    footer = "  lamina history --pid 4711")
final class HistoryCommand extends JvmCommand {
  @Override
  public Integer call() throws IOException {
    try (RunningJvm jvm = jvmFlags.connect(this)) {
      List<String> lines = jvm.read("Config", "HistoryLines");
      print(lines);
      if (lines.isEmpty()) {
        warn("Nothing has changed since the start.");
      }
      return OK;
    }
  }
}
