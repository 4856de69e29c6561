package dev.lamina.jmx;

import dev.lamina.jmx.export.TreeFormat;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.KeyVerdicts;
import dev.lamina.runtime.internal.observe.OperatorView;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.text.SafeText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** The parts of answers that say who reads a key. */
final class VerdictReports {
  private static final int MOST_KEYS = 100;

  private final Engine engine;

  VerdictReports(Engine engine) {
    this.engine = engine;
  }

  /** Returns a line for each reader of a key, each after a line break. */
  String linesOf(Key key) {
    return engine.operatorView().verdicts().of(key).stream()
        .map(verdict -> "\n" + verdict)
        .collect(Collectors.joining());
  }

  /** The same for several keys, whose names the lines then hold. */
  String linesOf(Collection<Key> keys) {
    KeyVerdicts verdicts = engine.operatorView().verdicts();
    String lines =
        keys.stream()
            .limit(MOST_KEYS)
            .flatMap(
                key ->
                    verdicts.of(key).stream()
                        .map(
                            verdict ->
                                "\n" + verdict.withNote("for " + SafeText.brief(key.toString()))))
            .collect(Collectors.joining());
    return keys.size() <= MOST_KEYS
        ? lines
        : lines + "\nFor the other " + (keys.size() - MOST_KEYS) + " keys, see Readers.";
  }

  /** Refuses a key whose change would reach no reader while the app runs. */
  String requireLiveReader(Key key) {
    if (engine.operatorView().verdicts().of(key).stream().noneMatch(Verdict::followsChanges)) {
      throw new IllegalArgumentException(
          SafeText.line(SafeText.brief(key.toString()))
              + ": a change would not take effect while the app runs, so none was made"
              + linesOf(key));
    }
    return linesOf(key).strip();
  }

  boolean hasReaderThatTookIt(Key key) {
    return engine.operatorView().verdicts().of(key).stream()
        .map(Verdict::kind)
        .anyMatch(kind -> kind == Verdict.Kind.APPLIED || kind == Verdict.Kind.NEXT_READ);
  }

  String unread(String prefix, TreeFormat format) {
    OperatorView view = engine.operatorView();
    KeyVerdicts verdicts = view.verdicts();
    String listing =
        format.write(
            verdicts.unreadAmong(TreeFormat.select(verdicts.view(), engine.listing(), prefix)),
            false);
    if (format != TreeFormat.TABLE) {
      return listing;
    }
    List<String> unknown = new ArrayList<>(view.blindSpots());
    view.placesWithUnknownReads()
        .forEach(place -> unknown.add("it can't tell for " + place + ", which is only observed"));
    return listing
        + "\nNo read of these has been seen so far"
        + SafeText.line(unknown.stream().map(words -> "; " + words).collect(Collectors.joining()))
        + ".";
  }
}
