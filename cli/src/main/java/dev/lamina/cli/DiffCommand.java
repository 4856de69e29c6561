package dev.lamina.cli;

import dev.lamina.jmx.export.Columns;
import dev.lamina.runtime.internal.check.App;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Node;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "diff",
    header = "Compare two environments, or running JVMs.",
    description =
        "Lists the keys whose values differ. A secret that differs is listed, masked on both sides.",
    footer = {
      "  lamina diff Staging Production",
      "  lamina diff Staging Production --app shop.jar --source conf/db.yaml",
      "  lamina diff --pid 4711 --pid 4712",
      "  lamina diff --fleet etcd://etcd1:2379/lamina/shop/"
    })
final class DiffCommand extends FilesCommand {
  @Parameters(index = "0", arity = "0..1", paramLabel = "ENV1", description = "One environment.")
  String first = "";

  @Parameters(index = "1", arity = "0..1", paramLabel = "ENV2", description = "The other.")
  String second = "";

  @Mixin final JvmFlags jvmFlags = new JvmFlags();

  @Override
  public Integer call() throws IOException {
    if (jvmFlags.isGiven() ? !first.isEmpty() : second.isEmpty()) {
      throw badUsage("give two environments, or two or more JVMs with --pid or --url, or --fleet");
    }
    return jvmFlags.isGiven() ? running() : local();
  }

  private int running() throws IOException {
    refuseLocalFlags(false);
    try (Jvms jvms = jvmFlags.open(this)) {
      jvms.requireAny();
      JvmDiff diff = new JvmDiff(jvms);
      List<JvmAnswer> answers = diff.ask();
      DiffReport report = diff.compare();
      if (report != null) {
        tell(report, JvmDiff.textOf(report));
      } else if (answers.stream().allMatch(one -> one.error() == null)) {
        throw badUsage("that is one JVM; name two or more");
      }
      return jvmFlags.print(this, answers);
    }
  }

  private int local() throws IOException {
    try (App settings = app.open();
        Engine left = load(settings, first);
        Engine right = load(settings, second)) {
      warnIfUnknown(left);
      warnIfUnknown(right);
      Set<Key> keys = new Diff(left.snapshot(), right.snapshot()).changed();
      List<DiffReport.Difference> differences = new ArrayList<>();
      for (Key key : keys.stream().sorted(Comparator.comparing(Key::canonical)).toList()) {
        Node one = left.snapshot().node(key);
        Node other = right.snapshot().node(key);
        differences.add(
            new DiffReport.Difference(
                key.toString(),
                List.of(valueOf(first, 1, one, other), valueOf(second, 2, other, one))));
      }
      Columns table = new Columns("KEY", first, second);
      differences.forEach(
          one -> table.add(one.key(), one.values().get(0).shown(), one.values().get(1).shown()));
      tell(
          new DiffReport(List.of(first, second), differences, List.of(), List.of()),
          keys.isEmpty() ? first + " and " + second + " get the same values." : table.toString());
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
  private static DiffReport.Value valueOf(String side, int group, Node node, Node counterpart) {
    String value = Masking.shown(node);
    String shown =
        value != null
            ? Masking.shown(counterpart, value)
            : node.isList() && !node.hasChildren() ? "[]" : null;
    return new DiffReport.Value(
        side, shown, shown == null ? "" : node.source(), shown == null ? 0 : node.line(), group);
  }
}
