package dev.lamina.cli;

import dev.lamina.cli.app.App;
import dev.lamina.cli.client.RunningJvm;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.Provenance;
import java.io.IOException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "explain",
    header = "Show why a key has its value.",
    description =
        "Lists every layer's value, the winner first. If the key is not set, names a near miss and exits with 1.",
    footer = {
      "  lamina explain db:pool:maxSize --environment Staging",
      "  lamina explain db.pool.max-size --pid 4711"
    })
final class ExplainCommand extends FilesCommand {
  @Parameters(paramLabel = "KEY", description = "The key, in any spelling.")
  String key = "";

  @CommandLine.Option(names = "--reveal", description = "Show secrets. For local files only.")
  boolean reveal;

  @Mixin final JvmFlags jvmFlags = new JvmFlags();

  @Override
  public Integer call() throws IOException {
    if (key.isBlank()) {
      throw badUsage("the key is empty; give one such as db:pool:maxSize");
    }
    String report = jvmFlags.isGiven() ? running() : local();
    print(report);
    // A JVM answers with text alone, so whether the key is set has to be read from the first line.
    String headline = report.lines().findFirst().orElse("");
    return headline.contains(" is not set") && !headline.contains(" = ") ? PROBLEM : OK;
  }

  private String local() throws IOException {
    try (App settings = app.open();
        Engine engine = load(settings, null)) {
      return new Provenance(engine.snapshot().node(Key.of(key.strip())), "", reveal).toString();
    }
  }

  private String running() throws IOException {
    refuseLocalFlags(reveal);
    try (RunningJvm jvm = jvmFlags.connect(this)) {
      jvm.read("Config", "Problems").forEach(this::warn);
      try {
        return jvm.call("Config", "explain", key);
      } catch (SecurityException readOnly) {
        return ReadOnlyReports.explain(jvm, key.strip());
      }
    }
  }
}
