package dev.lamina.cli;

import dev.lamina.cli.client.RunningJvm;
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
    try (RunningJvm jvm = jvmFlags.connect(this)) {
      for (String attribute : List.of("Environment", "Version", "Healthy")) {
        print(List.of(attribute + ": " + String.join("", jvm.read("Config", attribute))));
      }
      for (String subject : List.of("Source", "Override", "Binding")) {
        List<String> lines = jvm.read("Config", subject + "Lines");
        print(subject + "s:" + (lines.isEmpty() ? " none" : ""));
        print(lines.stream().map(line -> "  " + line).toList());
      }
      return reportHealth(jvm, this);
    }
  }
}
