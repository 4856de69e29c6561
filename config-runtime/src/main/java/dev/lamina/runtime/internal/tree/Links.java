package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import java.util.ArrayList;
import java.util.List;

/**
 * The ways in which the text of one key gets into another, in any layer and any context of the app.
 * A name that the tree lacks counts too, since it may be a variable.
 */
public final class Links {
  private Links() {}

  /** Returns the names that a key's placeholders refer to. */
  public static List<Key> namesUsedBy(Node node) {
    Snapshot snapshot = node.snapshot;
    List<Key> names = new ArrayList<>(0);
    if (node.isTemplate()) {
      names.addAll(snapshot.expansions.referencesOf(node.key()));
    }
    for (Layer layer : snapshot.layers) {
      Layer.Substitution built = layer.substitutions.get(node.key());
      names.addAll(built == null ? List.of() : built.names());
    }
    if (snapshot.otherContexts != null) {
      names.addAll(snapshot.otherContexts.referencesOf(node.key()));
    }
    return names;
  }

  /**
   * Returns the keys whose whole value is a placeholder for this one. The expansions know only the
   * values in effect that Lamina or a framework has expanded. But a shadowed copy is in effect
   * again when its override ends, and an app may expand its own file.
   */
  public static List<Key> copiesOf(Node node) {
    Snapshot snapshot = node.snapshot;
    List<Key> copies = new ArrayList<>(snapshot.expansions.copiesOf(node.key()));
    if (snapshot.otherContexts != null) {
      copies.addAll(snapshot.otherContexts.copiesOf(node.key()));
    }
    for (int i = 0; i < snapshot.layers.length; i++) {
      for (Key copy : snapshot.layers[i].links().copiesOf(node.key())) {
        if (snapshot.layers[i].kind() != Layer.Kind.FILE
            || snapshot.node(copy).winner != i
            || !snapshot.node(copy).isTemplate()) {
          copies.add(copy);
        }
      }
    }
    return copies;
  }

  /** Returns the keys that a variable sets, as {@code BILLING_IBAN} may {@code billing.iban}. */
  public static List<Key> keysSetBy(Node variable) {
    List<Key> keys = new ArrayList<>(0);
    for (Layer layer : variable.snapshot.layers) {
      keys.addAll(layer.links().keysSetBy(variable.key()));
    }
    if (variable.snapshot.rules.splitsAtUnderscores()) {
      keys.addAll(UnderscoreNames.keysOfAll(List.of(variable.key())));
    }
    return keys;
  }

  /** Returns the variables that give a key a value. */
  public static List<Key> variablesThatSet(Node node) {
    List<Key> variables = new ArrayList<>(0);
    for (Cell cell : node.cells) {
      Key variable = cell == null || !cell.isEntry() ? null : LayerLinks.variableAt(cell.place);
      if (variable != null) {
        variables.add(variable);
      }
    }
    return variables;
  }
}
