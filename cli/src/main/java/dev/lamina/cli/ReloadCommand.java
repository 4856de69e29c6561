package dev.lamina.cli;

import dev.lamina.cli.client.RunningJvm;
import java.io.IOException;
import java.util.List;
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
      List<String> answer = jvm.call("Config", "reload").lines().toList();
      // The problems are among its lines too, and belong on stderr.
      List<String> problems = jvm.read("Config", "Problems");
      print(answer.stream().filter(line -> !problems.contains(line)).toList());
      return reportHealth(jvm, this);
    }
  }
}
