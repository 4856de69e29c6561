package dev.lamina.jmx.client;

import dev.lamina.jmx.report.LoggersReport;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.override.OverrideStatus;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the texts of the releases that have no reports back into reports. Nothing else parses what
 * an agent says. A line that fits no pattern is kept whole, so that nothing is made up and nothing
 * is lost.
 */
final class OlderTexts {
  private static final String TIME = "(\\d{4}-\\S+?Z)";
  private static final String QUOTED = "(?:\\(not set\\)|\"(.*?)\")";

  private OlderTexts() {}

  /** Returns the groups from 1 on, with empty text for one that took no part; or null. */
  private static @Nullable List<String> groups(String pattern, String line) {
    Matcher match = Pattern.compile(pattern).matcher(line);
    return match.matches()
        ? IntStream.rangeClosed(1, match.groupCount())
            .mapToObj(i -> Objects.requireNonNullElse(match.group(i), ""))
            .toList()
        : null;
  }

  static Fault problem(String line) {
    List<String> parts = groups("(?:(.*?): )??warning: (.*)", line);
    return parts == null
        ? Fault.error("", "", line)
        : Fault.warning(parts.get(0), "", parts.get(1));
  }

  static SourceStatus source(String line) {
    List<String> parts =
        groups(
            "(.*?): ([a-z ]+), (\\d+) keys?(?:, read " + TIME + ")?(?:; last error: (.*)|; (.*))?",
            line);
    if (parts == null) {
      return SourceStatus.notUnderstood(line, "");
    }
    List<String> changed =
        groups("a restart changes (.*?)(?: and \\d+ more)?(?:;.*)?", parts.get(5));
    return new SourceStatus(
        parts.get(0),
        parts.get(1),
        Integer.parseInt(parts.get(2)),
        parts.get(3).isEmpty() ? null : Instant.parse(parts.get(3)),
        parts.get(4),
        parts.get(5),
        changed == null ? List.of() : List.of(changed.get(0).split(", ", -1)));
  }

  static OverrideStatus override(String line) {
    List<String> parts =
        groups(
            "(.*?) = (.*)  \\[(persisted )?by (.*?)(?: from (.*))? at "
                + TIME
                + "(?:, expires in (\\w+))?]",
            line);
    return parts == null
        ? new OverrideStatus(line, "", "", "", Instant.EPOCH, null, false)
        : new OverrideStatus(
            parts.get(0),
            parts.get(1),
            parts.get(3),
            parts.get(4),
            Instant.parse(parts.get(5)),
            parts.get(6).isEmpty() ? null : Durations.parse(parts.get(6)),
            !parts.get(2).isEmpty());
  }

  static BindingStatus binding(String line) {
    List<String> parts = groups("(.*?) <- (.*?)  \\[(.*), (live|once), (.*)]", line);
    return parts == null
        ? new BindingStatus(line, "", "", "", "")
        : new BindingStatus(parts.get(0), parts.get(1), parts.get(2), parts.get(3), parts.get(4));
  }

  static LoggersReport.Logger logger(String line) {
    List<String> parts = groups("(.*) = (.*?)  \\[(.*?)(, set by Lamina)?]", line);
    return parts == null
        ? new LoggersReport.Logger(line, "", "", false)
        : new LoggersReport.Logger(
            parts.get(0), parts.get(1), parts.get(2), !parts.get(3).isEmpty());
  }

  static HistoryEntry historyEntry(String line) {
    Matcher match =
        Pattern.compile(
                TIME
                    + " (\\w+) (.*?): "
                    + QUOTED
                    + " -> "
                    + QUOTED
                    + "(?: by ([^\"]*?))?(?: from ([^\"]*))?")
            .matcher(line);
    if (!match.matches()) {
      return new HistoryEntry(
          0,
          Instant.EPOCH,
          0,
          "unknown",
          "",
          "",
          "",
          null,
          null,
          "",
          null,
          line,
          0,
          0,
          false,
          null);
    }
    return new HistoryEntry(
        0,
        Instant.parse(match.group(1)),
        0,
        match.group(2),
        Objects.requireNonNullElse(match.group(6), ""),
        Objects.requireNonNullElse(match.group(7), ""),
        match.group(3),
        match.group(4),
        match.group(5),
        "",
        null,
        "",
        0,
        0,
        false,
        null);
  }

  /** Returns null for a line that is no verdict. */
  private static @Nullable Verdict verdict(String line) {
    List<String> parts =
        groups("(applied|next read|needs restart|unread) +(.*?)(?: \\((.*)\\))?", line);
    if (parts == null) {
      return null;
    }
    Verdict.Kind kind =
        Verdict.Kind.valueOf(parts.get(0).toUpperCase(Locale.ROOT).replace(' ', '_'));
    return new Verdict(
        kind,
        parts.get(1),
        parts.get(2),
        kind == Verdict.Kind.APPLIED || kind == Verdict.Kind.NEXT_READ);
  }

  static Map<Key, List<Verdict>> readers(List<String> lines) {
    Map<Key, List<Verdict>> byKey = new HashMap<>();
    for (String line : lines) {
      List<String> parts = groups("(.*?): ((?:applied|next read|needs restart|unread)  .*)", line);
      if (parts != null) {
        byKey
            .computeIfAbsent(Key.of(parts.get(0)), any -> new ArrayList<>())
            .add(Objects.requireNonNull(verdict(parts.get(1))));
      }
    }
    return byKey;
  }

  private static KeyReport.Word word(String value, String origin, boolean isInEffect) {
    List<String> parts =
        Objects.requireNonNull(
            groups("(?s)(.*?)(?::([1-9]\\d{0,8})|, (expired|expires in \\w+))?", origin));
    return new KeyReport.Word(
        value.equals("(removed)") ? null : value,
        parts.get(0),
        parts.get(1).isEmpty() ? 0 : Integer.parseInt(parts.get(1)),
        isInEffect,
        parts.get(2));
  }

  /** Reads the answer of {@code explain} or of a change, and adds its other lines to the notes. */
  static KeyReport explained(String text, List<String> notes) {
    List<String> lines = text.lines().toList();
    List<KeyReport.Word> layers = new ArrayList<>();
    List<Verdict> readers = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      List<String> layer = groups("  ([* ]) (.*\\S|) {2,}(\\S.*)", line);
      Verdict verdict = verdict(line);
      if (layer != null) {
        layers.add(word(layer.get(1), layer.get(2), layer.get(0).equals("*")));
      } else if (verdict != null) {
        readers.add(verdict);
      } else {
        notes.add(line);
      }
    }
    List<String> head =
        groups(
            "(.*?) (=|is a list|is a section with|is not set)(?:; did you mean (.*)\\?| (.*))?",
            lines.get(0));
    if (head == null) {
      throw new IllegalArgumentException("the JVM's answer can't be read; use its own lamina.jar");
    }
    KeyReport.State state =
        switch (head.get(1)) {
          case "=" -> KeyReport.State.VALUE;
          case "is a list" -> KeyReport.State.LIST;
          case "is not set" -> KeyReport.State.NOT_SET;
          default -> KeyReport.State.SECTION;
        };
    boolean hasValue = state == KeyReport.State.VALUE;
    return new KeyReport(
        head.get(0),
        Key.of(head.get(0)).names(),
        hasValue ? head.get(3) : null,
        state,
        hasValue ? "" : head.get(2) + head.get(3),
        layers,
        readers,
        List.of());
  }

  /** Reads the table of {@code show}: for each key a layer, and one more for each other context. */
  static Map<String, List<KeyReport.Word>> table(String text, List<String> notes) {
    Map<String, List<KeyReport.Word>> byKey = new LinkedHashMap<>();
    for (String line : text.lines().skip(1).toList()) {
      List<String> cells = groups("(.*?) {2,}(?:(\\S.*?) {2,})?((?:(?!  ).)*)", line);
      if (cells == null) {
        notes.add(line);
      } else {
        byKey
            .computeIfAbsent(cells.get(0), any -> new ArrayList<>())
            .add(word(cells.get(1), cells.get(2), true));
      }
    }
    return byKey;
  }

  /**
   * Reads {@code key = 50 [origin; shadows 100 from a.json:4; 10 from b.json:5]}, given the key's
   * value.
   */
  static List<KeyReport.Word> provenance(String line, String value) {
    String start = " = " + SafeText.line(value) + "  [";
    if (!line.contains(start) || !line.endsWith("]")) {
      return List.of();
    }
    String[] halves =
        line.substring(line.indexOf(start) + start.length(), line.length() - 1)
            .split("; shadows ", 2);
    List<KeyReport.Word> layers = new ArrayList<>(List.of(word(value, halves[0], true)));
    if (halves.length == 2) {
      List<String[]> lower =
          Stream.of(halves[1].split("; ", -1)).map(part -> part.split(" from ", -1)).toList();
      // If a value has those separators in it too, the text stays whole.
      layers.addAll(
          lower.stream().allMatch(part -> part.length == 2)
              ? lower.stream().map(part -> word(part[0], part[1], false)).toList()
              : List.of(word(halves[1], "lower layers", false)));
    }
    return layers;
  }

  static String keyOf(String provenanceLine) {
    return provenanceLine.split(" = ", 2)[0];
  }
}
