package dev.lamina.cli;

import dev.lamina.cli.app.App;
import dev.lamina.cli.client.RunningJvm;
import dev.lamina.jmx.export.TreeFormat;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.tree.Listing;
import java.io.IOException;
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

  @Mixin final JvmFlags jvmFlags = new JvmFlags();

  @Override
  public Integer call() throws IOException {
    if (unread && !jvmFlags.isGiven()) {
      throw badUsage("--unread needs a running JVM; give --pid or --url");
    }
    print(jvmFlags.isGiven() ? running() : local());
    return OK;
  }

  private String local() throws IOException {
    try (App settings = app.open();
        Engine engine = load(settings, null)) {
      Listing listing = all ? Listing.ALL : settings.listing();
      return format.write(TreeFormat.select(engine.snapshot(), listing, prefix), reveal);
    }
  }

  private String running() throws IOException {
    refuseLocalFlags(reveal);
    try (RunningJvm jvm = jvmFlags.connect(this)) {
      jvm.read("Config", "Problems").forEach(this::warn);
      try {
        return unread
            ? jvm.call("Config", "showUnread", prefix, format.name())
            : jvm.call("Config", "show", prefix, format.name(), String.valueOf(all));
      } catch (SecurityException readOnly) {
        if (all || unread) {
          throw readOnly;
        }
        return ReadOnlyReports.show(jvm, prefix, format);
      }
    }
  }
}
