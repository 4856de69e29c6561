package dev.lamina.cli;

import dev.lamina.jmx.client.AgentClient;
import dev.lamina.jmx.export.TreeFormat;
import dev.lamina.jmx.report.Failure;
import dev.lamina.jmx.report.KeysReport;
import dev.lamina.jmx.report.KeysRequest;
import dev.lamina.runtime.internal.catalogue.SettingsByKey;
import dev.lamina.runtime.internal.check.App;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "show",
    header = "Print the merged tree.",
    description =
        "Reads the local files, variables and arguments as the agent would, or asks a running JVM. The app's own arguments go after --.",
    footer = {
      "  lamina show --environment Staging",
      "  lamina show db --format json --pid 4711",
      "  lamina show --app shop.jar --source conf/db.yaml -- --server:port=9090"
    })
final class ShowCommand extends FilesCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "PREFIX",
      description = "Only this section, such as db:pool.")
  String prefix = "";

  @CommandLine.Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), json, or flat: one JSON object of key to text.")
  TreeFormat format = TreeFormat.TABLE;

  @CommandLine.Option(
      names = "--all",
      description = "Also list the variables that seem meant for other programs.")
  boolean all;

  @CommandLine.Option(names = "--reveal", description = "Show secrets. For local files only.")
  boolean reveal;

  @CommandLine.Option(
      names = "--unread",
      description = "Only the keys of files that nothing has read so far. For a running JVM only.")
  boolean unread;

  @CommandLine.Option(
      names = "--defaults",
      description =
          "Also list the settings that are on their defaults. For local files, this needs --app.")
  boolean defaults;

  @Mixin final JvmFlags jvmFlags = new JvmFlags();

  @Override
  public Integer call() throws IOException {
    if (unread && !jvmFlags.isGiven()) {
      throw badUsage("--unread needs a running JVM; give --pid or --url");
    }
    if (defaults && (unread || !(jvmFlags.isGiven() || app.isGiven()))) {
      throw badUsage(
          unread
              ? "give either --defaults or --unread"
              : "--defaults needs the app's fields; give --app, --pid or --url");
    }
    if (jvmFlags.isGiven()) {
      refuseLocalFlags(reveal);
      return jvmFlags.ask(this, this::running);
    }
    try (App settings = app.open();
        Engine engine = load(settings, null)) {
      SettingsByKey fields = settings.settingsIn(engine.snapshot());
      List<KeyReport> keys =
          select(engine.snapshot(), all ? Listing.ALL : settings.listing(), fields).stream()
              .map(node -> KeyReport.of(node, "", reveal))
              .map(key -> defaults ? key.withSettings(fields) : key)
              .toList();
      tell(
          KeysReport.of(keys, List.of(), engine.problems(), engine.version()),
          format.write(keys.stream(), List.of()));
      return OK;
    }
  }

  private List<Node> select(Snapshot snapshot, Listing listing, SettingsByKey fields)
      throws IOException {
    try {
      return defaults
          ? TreeFormat.selectWithDefaults(snapshot, listing, prefix, fields)
          : TreeFormat.select(snapshot, listing, prefix);
    } catch (IllegalArgumentException notSet) {
      throw new Failure.Thrown(Failure.Kind.NOT_SET, String.valueOf(notSet.getMessage()));
    }
  }

  private JvmAnswer running(AgentClient agent) throws IOException {
    KeysRequest.Scope scope =
        unread ? KeysRequest.Scope.UNREAD : all ? KeysRequest.Scope.ALL : KeysRequest.Scope.LISTED;
    KeysReport report = agent.keys(new KeysRequest(prefix, scope, json != null, defaults, "", 0));
    String text =
        report.error() != null
            ? ""
            : agent.isReadOnly() && format == TreeFormat.TABLE
                ? report.keys().stream().map(KeyReport::oneLine).collect(Collectors.joining("\n"))
                : format.write(report.keys().stream(), report.notes());
    return JvmAnswer.of(report, text, report.problems()).failing(report.error());
  }
}
