package dev.lamina.runtime.internal.tree;

import dev.lamina.Explanation;
import dev.lamina.Origin;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Nearest;
import dev.lamina.runtime.internal.text.SafeText;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Every layer's word on one key, highest first. */
public final class Provenance implements Explanation {
  private record Word(Optional<String> value, String source, int line) implements Origin {
    @Override
    public String toString() {
      return SafeText.line(value.orElse("(removed)") + " from " + Fault.place(source, line));
    }
  }

  private final Node node;
  private final boolean reveal;
  private final List<Origin> origins = new ArrayList<>();

  /** The places among the origins of the values that the app has. */
  private final Set<Integer> inEffect = new HashSet<>();

  /**
   * Explains a key.
   *
   * @param overrideNote what to add to the origin of an override that is in effect
   * @param reveal whether to show secrets; only for a user who could read the files anyway
   */
  public Provenance(Node node, String overrideNote, boolean reveal) {
    this.node = node;
    this.reveal = reveal;
    for (int i = node.cells.length - 1; i >= 0; i--) {
      Cell cell = node.cells[i];
      if (cell != null && cell.isEntry()) {
        Layer layer = node.snapshot.layers[i];
        boolean isOverride = i == node.winner && layer.kind() == Layer.Kind.OVERRIDES;
        String source = layer.sourceOf(cell) + (isOverride ? overrideNote : "");
        if (i == node.winner || layer.kind() == Layer.Kind.OTHER_CONTEXT) {
          inEffect.add(origins.size());
        }
        origins.add(new Word(Optional.ofNullable(textOf(cell, i)), source, cell.line));
      } else if (i == node.floor && i > 0 && node.lowestLayer(0) >= 0 && node.lowestLayer(0) < i) {
        addRemovalAbove(i);
      }
    }
  }

  private @Nullable String textOf(Cell cell, int layer) {
    if (cell.is(Cell.LIST)) {
      return cell.childCount() == 0 ? "[]" : "[list of " + cell.childCount() + "]";
    }
    String text = layer == node.winner ? node.value() : cell.value;
    return text == null || reveal ? text : Masking.shown(node, text);
  }

  /** Names the null or the list, further up the tree, that cut off the lower layers. */
  private void addRemovalAbove(int layer) {
    for (Key key = node.key().parent(); !key.isRoot(); key = key.parent()) {
      Cell cell = node.snapshot.node(key).cells[layer];
      if (cell != null && cell.isEntry()) {
        origins.add(
            new Word(Optional.empty(), node.snapshot.layers[layer].sourceOf(cell), cell.line));
        return;
      }
    }
  }

  @Override
  public String key() {
    return node.key().toString();
  }

  @Override
  public Optional<String> value() {
    return Optional.ofNullable(reveal ? node.value() : Masking.shown(node));
  }

  @Override
  public List<Origin> origins() {
    return List.copyOf(origins);
  }

  @Override
  public String toString() {
    StringBuilder report = new StringBuilder(SafeText.line(headline()));
    List<String> values =
        origins.stream().map(origin -> SafeText.line(origin.value().orElse("(removed)"))).toList();
    int width = Math.min(40, values.stream().mapToInt(String::length).max().orElse(0));
    for (int i = 0; i < origins.size(); i++) {
      report
          .append(inEffect.contains(i) ? "\n  * " : "\n    ")
          .append(values.get(i))
          .append(" ".repeat(Math.max(0, width - values.get(i).length()) + 2))
          .append(SafeText.line(Fault.place(origins.get(i).source(), origins.get(i).line())));
    }
    return report.toString();
  }

  private String headline() {
    if (value().isPresent()) {
      return key() + " = " + value().get();
    }
    if (node.isList()) {
      return key() + " is a list";
    }
    if (node.hasChildren()) {
      String names =
          Children.named(node, true).stream()
              .map(child -> child.key().below(node.key().depth()))
              .limit(50)
              .collect(Collectors.joining(", "));
      return key() + " is a section with " + SafeText.brief(names);
    }
    String nearest = origins.isEmpty() ? nearMiss(node, List.of()) : null;
    return key() + " is not set" + (nearest == null ? "" : "; did you mean " + nearest + "?");
  }

  /**
   * Returns an existing key that a missing one may have been meant to be.
   *
   * @param known keys that are read under their own names, and so are no misspellings
   */
  public static @Nullable String nearMiss(Node missing, List<Key> known) {
    Set<Key> others = new HashSet<>(known);
    others.removeIf(missing.key()::startsWith);
    Node section = missing;
    while (!section.key().isRoot() && !section.hasChildren()) {
      section = section.snapshot.node(section.key().parent());
    }
    List<String> keys = new ArrayList<>();
    collect(section, missing.key().depth() + 1, others, keys);
    int skipped = section.key().isRoot() ? 0 : section.key().toString().length() + 1;
    String nearest =
        Nearest.to(
            missing.key().below(section.key().depth()),
            keys.stream().map(key -> key.substring(skipped)).toList());
    if (nearest != null) {
      return section.key().resolve(nearest).toString();
    }
    String ending = ":" + Names.canonical(missing.key().name());
    return keys.stream()
        .filter(key -> Key.of(key).canonical().endsWith(ending))
        .findFirst()
        .orElse(null);
  }

  private static void collect(Node section, int deepest, Set<Key> known, List<String> keys) {
    if (section.key().depth() < deepest + 2 && keys.size() < 20_000) {
      for (Node child : section.children()) {
        if (!known.contains(child.key())) {
          keys.add(child.key().toString());
          collect(child, deepest, known, keys);
        }
      }
    }
  }
}
