package dev.lamina.cli;

import dev.lamina.cli.app.App;
import dev.lamina.jmx.export.Columns;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Node;
import java.io.IOException;
import java.util.Comparator;
import java.util.Locale;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "diff",
    header = "Compare two environments.",
    description =
        "Lists the keys whose values differ. A secret that differs is listed, masked on both sides.",
    footer = {
      "  lamina diff Staging Production",
      "  lamina diff Staging Production --app shop.jar --source conf/db.yaml"
    })
final class DiffCommand extends FilesCommand {
  @Parameters(index = "0", paramLabel = "ENV1", description = "One environment.")
  String first = "";

  @Parameters(index = "1", paramLabel = "ENV2", description = "The other.")
  String second = "";

  @Override
  public Integer call() throws IOException {
    try (App settings = app.open();
        Engine left = load(settings, first);
        Engine right = load(settings, second)) {
      warnIfUnknown(left);
      warnIfUnknown(right);
      Set<Key> keys = new Diff(left.snapshot(), right.snapshot()).changed();
      Columns table = new Columns("KEY", first, second);
      for (Key key : keys.stream().sorted(Comparator.comparing(Key::canonical)).toList()) {
        Node one = left.snapshot().node(key);
        Node other = right.snapshot().node(key);
        table.add(key.toString(), shown(one, other), shown(other, one));
      }
      print(keys.isEmpty() ? first + " and " + second + " get the same values." : table.toString());
      return OK;
    }
  }

  /** A misspelled environment would silently be compared as the base files. */
  private void warnIfUnknown(Engine engine) {
    String name = engine.environment().toLowerCase(Locale.ROOT);
    boolean hasFile =
        engine.snapshot().layers().stream()
            .anyMatch(layer -> layer.name().toLowerCase(Locale.ROOT).contains(name));
    if (!hasFile && !name.equalsIgnoreCase(Option.ENVIRONMENT.fallback())) {
      warn("lamina: " + engine.environment() + " has no file of its own");
    }
  }

  /** A key that is secret in one environment is treated as secret in both. */
  private static String shown(Node node, Node counterpart) {
    String value = Masking.shown(node);
    if (value == null) {
      return node.isList() && !node.hasChildren() ? "[]" : "(not set)";
    }
    return Masking.shown(counterpart, value);
  }
}
