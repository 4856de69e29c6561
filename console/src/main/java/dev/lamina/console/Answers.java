package dev.lamina.console;

import dev.lamina.console.state.Outcome;
import java.util.List;

/** The words for what has come of a change. */
final class Answers {
  private Answers() {}

  static StyledText.Lines waiting() {
    return new StyledText.Lines().add("Waiting for the JVM...", Tone.QUIET);
  }

  static StyledText.Lines of(Outcome outcome, String wordIfMade) {
    StyledText.Lines text = new StyledText.Lines();
    switch (outcome.result()) {
      case MADE -> text.bold(wordIfMade, Tone.PLAIN);
      case REFUSED -> text.bold("Refused: ", Tone.BAD);
      case UNKNOWN -> text.bold("Not known whether it was changed: ", Tone.BAD);
    }
    List<String> lines = outcome.lines();
    for (int i = 0; i < lines.size(); i++) {
      Tone ofAnswer = i == 0 ? Tone.PLAIN : Tone.ofVerdict(lines.get(i));
      (i == 0 ? text : text.line())
          .add(lines.get(i), outcome.result() == Outcome.Result.MADE ? ofAnswer : Tone.BAD);
    }
    return text;
  }
}
