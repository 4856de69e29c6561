package dev.lamina.cli;

import dev.lamina.cli.client.JsonAttribute;
import dev.lamina.cli.client.RunningJvm;
import dev.lamina.jmx.export.TreeFormat;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.Provenance;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Works out {@code show} and {@code explain} from attributes, for a role that may invoke nothing.
 * The JVM has masked them by its own options, so they are not masked again.
 */
final class ReadOnlyReports {
  private ReadOnlyReports() {}

  static String show(RunningJvm jvm, String prefix, TreeFormat format) throws IOException {
    Snapshot tree = JsonAttribute.read(jvm);
    List<Node> entries = TreeFormat.select(tree, Listing.ALL, prefix);
    if (format != TreeFormat.TABLE) {
      return format.write(entries, true);
    }
    return String.join("\n", lines(jvm, entries));
  }

  static String explain(RunningJvm jvm, String key) throws IOException {
    Node node = JsonAttribute.read(jvm).node(Key.of(key));
    return lines(jvm, List.of(node)).get(0);
  }

  /** A key past the limit of {@code Provenance} gets a line without its origin. */
  private static List<String> lines(RunningJvm jvm, List<Node> nodes) throws IOException {
    Map<Key, String> lines = new HashMap<>();
    jvm.read("Config", "Provenance")
        .forEach(line -> lines.put(Key.of(line.split(" = ", 2)[0]), line));
    return nodes.stream()
        .map(node -> Objects.requireNonNullElseGet(lines.get(node.key()), () -> headline(node)))
        .toList();
  }

  private static String headline(Node node) {
    return new Provenance(node, "", true).toString().lines().findFirst().orElseThrow();
  }
}
