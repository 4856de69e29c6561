package dev.lamina.cli;

import dev.lamina.cli.client.RunningJvm;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(
    name = "reload",
    header = "Make a running JVM read its sources now.",
    description =
        "Exits with 1 if the JVM has a problem afterwards. Remote stores are read in the background.",
    footer = "  lamina reload --pid 4711")
final class ReloadCommand extends JvmCommand {
  @Override
  public Integer call() throws IOException {
    try (RunningJvm jvm = jvmFlags.connect(this)) {
      print(jvm.call("Config", "reload").lines().limit(1).toList());
      return reportHealth(jvm, this);
    }
  }
}
