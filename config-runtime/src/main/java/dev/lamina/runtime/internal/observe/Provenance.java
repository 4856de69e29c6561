package dev.lamina.runtime.internal.observe;

import dev.lamina.Explanation;
import dev.lamina.Origin;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Children;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerWord;
import dev.lamina.runtime.internal.tree.NearMiss;
import dev.lamina.runtime.internal.tree.Node;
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
    for (LayerWord word : LayerWord.allOn(node)) {
      boolean isOverride = word.isWinner() && word.kind() == Layer.Kind.OVERRIDES;
      if (word.isWinner() || word.kind() == Layer.Kind.OTHER_CONTEXT) {
        inEffect.add(origins.size());
      }
      String source = word.source() + (isOverride ? overrideNote : "");
      origins.add(new Word(Optional.ofNullable(textOf(word)), source, word.line()));
    }
  }

  private @Nullable String textOf(LayerWord word) {
    if (word.items() >= 0) {
      return word.items() == 0 ? "[]" : "[list of " + word.items() + "]";
    }
    String text = word.value();
    return text == null || reveal ? text : Masking.shown(node, text);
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
    String nearest = origins.isEmpty() ? NearMiss.of(node, List.of()) : null;
    return key() + " is not set" + (nearest == null ? "" : "; did you mean " + nearest + "?");
  }
}
