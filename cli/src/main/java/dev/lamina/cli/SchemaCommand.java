package dev.lamina.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.lamina.cli.app.Schema;
import dev.lamina.jmx.export.JsonText;
import dev.lamina.runtime.internal.check.App;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "schema",
    header = "Print a JSON Schema of an app's settings.",
    description =
        "With it, an editor completes keys and marks values of the wrong type, in JSON and YAML files.",
    footer = "  lamina schema --app shop.jar > appsettings.schema.json")
final class SchemaCommand extends Subcommand {
  @Mixin final AppFlag app = new AppFlag();

  @Override
  public Integer call() throws IOException {
    try (App settings = app.require(this)) {
      JsonNode schema = Schema.of(settings);
      tell(new Result(schema), JsonText.of(schema));
      return OK;
    }
  }

  /** What {@code --json} prints. */
  record Result(JsonNode schema) {}
}
