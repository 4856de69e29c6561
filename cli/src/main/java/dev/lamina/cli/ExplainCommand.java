package dev.lamina.cli;

import dev.lamina.jmx.client.AgentClient;
import dev.lamina.jmx.report.Failure;
import dev.lamina.jmx.report.KeysReport;
import dev.lamina.jmx.report.KeysRequest;
import dev.lamina.runtime.internal.check.App;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.KeyReport;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "explain",
    header = "Show why a key has its value.",
    description =
        "Lists every layer's value, the winner first. A field's key also gets its default, type and description. If the key is not set, names a near miss and exits with 1.",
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
    if (jvmFlags.isGiven()) {
      refuseLocalFlags(reveal);
      return jvmFlags.ask(this, this::running);
    }
    try (App settings = app.open();
        Engine engine = load(settings, null)) {
      KeyReport report =
          KeyReport.of(engine.snapshot().node(Key.of(key.strip())), "", reveal)
              .withSettings(settings.settingsIn(engine.snapshot()));
      tell(
          KeysReport.of(List.of(report), List.of(), engine.problems(), engine.version()),
          report.toString());
      return report.state() == KeyReport.State.NOT_SET
          ? fail(Failure.Kind.NOT_SET, report.headline())
          : OK;
    }
  }

  private JvmAnswer running(AgentClient agent) throws IOException {
    KeysReport report = agent.keys(KeysRequest.explain(key));
    KeyReport one = report.keys().get(0);
    return JvmAnswer.of(
            report,
            agent.isReadOnly() ? one.oneLine() + one.settingsText() : one.toString(),
            report.problems())
        .failing(
            one.state() == KeyReport.State.NOT_SET
                ? new Failure(Failure.Kind.NOT_SET, one.headline())
                : null);
  }
}
