package dev.lamina.console;

import dev.lamina.console.state.ActiveOverride;
import dev.lamina.console.state.KeyState;
import dev.lamina.runtime.internal.catalogue.SettingReport;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.readers.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes all that is known of the chosen key: its type, its layers, its override and its readers.
 */
final class KeyDetails {
  private static final int WIDEST_COLUMN = 40;

  private KeyDetails() {}

  static StyledText.Lines of(@Nullable KeyState key) {
    StyledText.Lines text = new StyledText.Lines();
    if (key == null) {
      return text.add("Choose a key to see each layer's value, and who reads it.", Tone.QUIET);
    }
    text.bold(key.key(), Tone.PLAIN);
    addSettings(key, text);
    addLayers(key, text);
    for (String file : key.changedIn()) {
      text.line().add("On disk  ", Tone.QUIET);
      text.add(
          "it has another value now, which a restart would bring (" + file + ")", Tone.WARNING);
    }
    key.refusals()
        .forEach(
            refusal -> text.line().add("Refused  ", Tone.QUIET).add(refusal.toString(), Tone.BAD));
    addReaders(key, text);
    return text;
  }

  /** These come first, since they are what the user must know before typing a value. */
  private static void addSettings(KeyState key, StyledText.Lines text) {
    key.settings().stream()
        .map(SettingReport::description)
        .filter(words -> !words.isEmpty())
        .distinct()
        .forEach(
            words -> text.add("  " + PlainText.line(words.replaceAll("\\s+", " ")), Tone.PLAIN));
    key.settings().stream()
        .map(
            one ->
                one.typeText()
                    + (key.isOnDefault() ? "" : "; default " + one.defaultText())
                    + (one.formerKeys().isEmpty()
                        ? ""
                        : "; renamed from "
                            + String.join(", ", one.formerKeys())
                            + " to "
                            + one.key()))
        .distinct()
        .forEach(
            words ->
                text.line().add("Type     ", Tone.QUIET).add(PlainText.line(words), Tone.PLAIN));
  }

  private static void addLayers(KeyState key, StyledText.Lines text) {
    List<KeyReport.Word> layers = key.layers();
    int width = layers.stream().mapToInt(layer -> shown(layer).length()).max().orElse(0);
    for (int i = 0; i < layers.size(); i++) {
      String value = padded(shown(layers.get(i)), Math.min(width, WIDEST_COLUMN));
      String origin = layers.get(i).place();
      if (i == 0) {
        Tone tone = key.isOverridden() ? Tone.OVERRIDDEN : Tone.PLAIN;
        text.line().add("Value    ", Tone.QUIET).bold(value, tone);
        text.add(origin + lifetime(key.override()), tone);
      } else {
        text.line().add(i == 1 ? "Shadows  " : "         ", Tone.QUIET);
        text.add(value + origin, Tone.PLAIN);
      }
    }
  }

  private static void addReaders(KeyState key, StyledText.Lines text) {
    List<Verdict> readers = key.readers();
    int width = readers.stream().mapToInt(reader -> key.wordsFor(reader).length()).max().orElse(0);
    text.line().add("Readers  ", Tone.QUIET);
    if (readers.isEmpty()) {
      text.add("the agent does not list them", Tone.QUIET);
    }
    for (int i = 0; i < readers.size(); i++) {
      Verdict reader = readers.get(i);
      if (i > 0) {
        text.line().add("         ", Tone.QUIET);
      }
      text.add(padded(key.wordsFor(reader), width), Tone.ofVerdict(key.wordsFor(reader)));
      text.add(reader.reader(), Tone.PLAIN);
      text.add(reader.note().isEmpty() ? "" : " (" + reader.note() + ")", Tone.QUIET);
    }
  }

  private static String lifetime(@Nullable ActiveOverride override) {
    if (override == null) {
      return "";
    }
    return override.deadline() == null
        ? ", since " + PlainText.localTime(override.setAt())
        : ", until " + PlainText.localTime(override.deadline());
  }

  private static String shown(KeyReport.Word layer) {
    return layer.shownValue().isEmpty() ? "(empty)" : PlainText.line(layer.shownValue());
  }

  private static String padded(String text, int width) {
    return text + " ".repeat(Math.max(0, width - text.length()) + 2);
  }
}
