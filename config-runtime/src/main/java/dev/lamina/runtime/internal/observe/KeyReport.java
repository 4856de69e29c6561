package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.catalogue.SettingReport;
import dev.lamina.runtime.internal.catalogue.SettingsByKey;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Children;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerWord;
import dev.lamina.runtime.internal.tree.NearMiss;
import dev.lamina.runtime.internal.tree.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * All that is said of one key. Every text and every export of a key is made from this.
 *
 * @param names the members that lead to it in a nested file, which its text does not always tell
 * @param hint for a section the names below it, and for a key that is not set a near miss; or empty
 *     text
 * @param layers highest first
 * @param settings what the app's fields say of it; only an answer to a look has them
 */
public record KeyReport(
    String key,
    List<String> names,
    @Nullable String value,
    State state,
    String hint,
    List<Word> layers,
    List<Verdict> readers,
    List<SettingReport> settings) {
  private static final int WIDEST_VALUE = 40;

  /** What a key has. */
  public enum State {
    VALUE,
    LIST,
    SECTION,
    NOT_SET
  }

  /**
   * What one layer says.
   *
   * @param value null if it removes the key
   * @param line 0 where there are no lines
   * @param isInEffect true for the winner, and for the values of the app's other contexts
   * @param note how long an override has left, or empty text
   */
  public record Word(
      @Nullable String value, String source, int line, boolean isInEffect, String note) {
    public String shownValue() {
      return value == null ? "(removed)" : value;
    }

    public String place() {
      return Fault.place(source, line);
    }

    public String sourceWithNote() {
      return note.isEmpty() ? source : source + ", " + note;
    }

    public String origin() {
      return Fault.place(sourceWithNote(), line);
    }

    @Override
    public String toString() {
      return SafeText.line(shownValue() + " from " + origin());
    }
  }

  /**
   * Reports on a key, without its readers.
   *
   * @param overrideNote what to say of an override that is in effect
   * @param reveal whether to show secrets; only for a user who could read the files anyway
   */
  public static KeyReport of(Node node, String overrideNote, boolean reveal) {
    List<Word> layers = new ArrayList<>();
    for (LayerWord word : LayerWord.allOn(node)) {
      layers.add(
          new Word(
              textOf(node, word, reveal),
              word.source(),
              word.line(),
              word.isWinner() || word.kind() == Layer.Kind.OTHER_CONTEXT,
              word.isWinner() && word.kind() == Layer.Kind.OVERRIDES ? overrideNote : ""));
    }
    String value = reveal ? node.value() : Masking.shown(node);
    State state =
        value != null
            ? State.VALUE
            : node.isList() ? State.LIST : node.hasChildren() ? State.SECTION : State.NOT_SET;
    String hint =
        state == State.SECTION
            ? namesBelow(node)
            : state == State.NOT_SET && layers.isEmpty() ? NearMiss.of(node, List.of()) : null;
    return new KeyReport(
        node.key().toString(),
        node.key().names(),
        value,
        state,
        hint == null ? "" : hint,
        layers,
        List.of(),
        List.of());
  }

  private static @Nullable String textOf(Node node, LayerWord word, boolean reveal) {
    if (word.items() >= 0) {
      return word.items() == 0 ? "[]" : "[list of " + word.items() + "]";
    }
    String text = word.value();
    return text == null || reveal ? text : Masking.shown(node, text);
  }

  private static String namesBelow(Node node) {
    return SafeText.brief(
        Children.named(node, true).stream()
            .map(child -> child.key().below(node.key().depth()))
            .limit(50)
            .collect(Collectors.joining(", ")));
  }

  public KeyReport withReaders(List<Verdict> verdicts) {
    return new KeyReport(key, names, value, state, hint, layers, verdicts, settings);
  }

  public KeyReport withLayers(List<Word> words) {
    return new KeyReport(key, names, value, state, hint, words, readers, settings);
  }

  /** Adds what fields say of the key. A neighbour that is a setting itself is then no near miss. */
  public KeyReport withSettings(SettingsByKey all) {
    List<SettingReport> own = all.at(Key.of(key));
    boolean isNoMiss = state == State.NOT_SET && !own.isEmpty() && !all.at(Key.of(hint)).isEmpty();
    return new KeyReport(key, names, value, state, isNoMiss ? "" : hint, layers, readers, own);
  }

  /** Returns the settings whose defaults stand in for this key, since it is not set. */
  public List<SettingReport> defaultsInForce() {
    return settings.stream()
        .filter(one -> one.isDefaultInForce() && Key.of(one.key()).equals(Key.of(key)))
        .toList();
  }

  public String headline() {
    return SafeText.line(
        switch (state) {
          case VALUE -> key + " = " + value;
          case LIST -> key + " is a list";
          case SECTION -> key + " is a section with " + hint;
          case NOT_SET ->
              key + " is not set" + (hint.isEmpty() ? "" : "; did you mean " + hint + "?");
        });
  }

  /** Returns the headline, and a line for each layer. */
  public String layersText() {
    StringBuilder text = new StringBuilder(headline());
    int width =
        Math.min(
            WIDEST_VALUE,
            layers.stream()
                .mapToInt(word -> SafeText.line(word.shownValue()).length())
                .max()
                .orElse(0));
    for (Word word : layers) {
      String shown = SafeText.line(word.shownValue());
      text.append(word.isInEffect ? "\n  * " : "\n    ")
          .append(shown)
          .append(" ".repeat(Math.max(0, width - shown.length()) + 2))
          .append(SafeText.line(word.origin()));
    }
    return text.toString();
  }

  /** Returns a line for each reader, each after a line break. */
  public String readersText() {
    return readers.stream().map(verdict -> "\n" + verdict).collect(Collectors.joining());
  }

  /** Returns the default, type and description for each field, each line after a line break. */
  public String settingsText() {
    return settings.stream().map(SettingReport::lines).collect(Collectors.joining());
  }

  /** Returns the lower layers as one text. */
  public String shadowedText() {
    return layers.stream().skip(1).map(Word::toString).collect(Collectors.joining("; "));
  }

  /** Returns where the value is from, and what it shadows. There must be a layer. */
  public String originText() {
    return layers.get(0).origin() + (layers.size() == 1 ? "" : "; shadows " + shadowedText());
  }

  /** Returns the value and all layers on one line. */
  public String oneLine() {
    return layers.isEmpty()
        ? headline()
        : SafeText.line(
            key
                + " = "
                + Objects.requireNonNullElse(layers.get(0).value, "")
                + "  ["
                + originText()
                + "]");
  }

  @Override
  public String toString() {
    return layersText() + readersText() + settingsText();
  }
}
