package dev.lamina.cli;

import dev.lamina.cli.app.Reference;
import dev.lamina.runtime.internal.catalogue.SettingReport;
import dev.lamina.runtime.internal.check.App;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "docs",
    header = "Print a Markdown reference of an app's settings.",
    description =
        "Lists each key with its type, limits, default, description and former keys. The app is not run.",
    footer = "  lamina docs --app shop.jar > SETTINGS.md")
final class DocsCommand extends Subcommand {
  @Mixin final AppFlag app = new AppFlag();

  @Override
  public Integer call() throws IOException {
    try (App settings = app.require(this)) {
      Reference reference = new Reference(settings);
      tell(new Result(reference.settings(), reference.markdown()), reference.markdown());
      return OK;
    }
  }

  /** What {@code --json} prints. */
  record Result(List<SettingReport> settings, String content) {}
}
