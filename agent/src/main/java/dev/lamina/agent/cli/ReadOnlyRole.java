package dev.lamina.agent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.jmx.TreeFormat;
import dev.lamina.jmx.client.RunningJvm;
import dev.lamina.runtime.internal.text.Inert;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Provenance;
import dev.lamina.runtime.internal.tree.SecretKeys;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.TreeRules;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Works out {@code show} and {@code explain} from attributes, for a role that may invoke nothing.
 */
final class ReadOnlyRole {
  private ReadOnlyRole() {}

  static String show(RunningJvm jvm, String prefix, TreeFormat format) throws IOException {
    Snapshot tree = tree(jvm);
    List<Node> entries = TreeFormat.select(tree, Listing.ALL, prefix);
    if (format != TreeFormat.TABLE) {
      return format.write(entries, false);
    }
    return String.join("\n", lines(jvm, entries));
  }

  static String explain(RunningJvm jvm, String key) throws IOException {
    Node node = tree(jvm).node(Key.of(key));
    List<String> lines = lines(jvm, List.of(node));
    return lines.isEmpty()
        ? new Provenance(node, "", false).toString().lines().findFirst().orElseThrow()
        : String.join("\n", lines);
  }

  private static Snapshot tree(RunningJvm jvm) throws IOException {
    byte[] json = String.join("", jvm.read("Config", "Json")).getBytes(UTF_8);
    return new Snapshot(
        JsonLayers.read("Json", json), new TreeRules(false, Map.of(), Map.of(), new SecretKeys()));
  }

  private static List<String> lines(RunningJvm jvm, List<Node> nodes) throws IOException {
    Set<Key> wanted =
        nodes.stream()
            .map(node -> Key.of(Inert.line(node.key().toString())))
            .collect(Collectors.toSet());
    return jvm.read("Config", "Provenance").stream()
        .filter(
            line ->
                line.startsWith("(more) = ")
                    || wanted.contains(Key.of(line.replaceFirst(" = .*", ""))))
        .toList();
  }
}
