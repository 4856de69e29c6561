package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.observe.AppConfig.Kind;
import dev.lamina.runtime.internal.observe.AppConfig.Source;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.OtherContexts;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.FileNotFoundException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of the app's sources in {@code Sources}, with what a restart would change. */
final class SourceRows {
  private static final String CHANGED = "changed on disk";
  private static final int MOST_KEYS_NAMED = 20;

  /** A parser's message quotes the file, so only the number of the line is taken from it. */
  private static final Pattern LINE = Pattern.compile("(?s).*\\bline (\\d{1,9})\\b.*");

  /** Lowest first. */
  final Map<String, SourceStatus> rows = new LinkedHashMap<>();

  /** One for each file that would stop the next start. */
  final List<Fault> warnings = new ArrayList<>();

  private final Snapshot view;

  SourceRows(Snapshot view) {
    this.view = view;
  }

  void add(List<Source> sources, Set<Source> tooLarge) {
    for (int i = sources.size() - 1; i >= 0; i--) {
      Source source = sources.get(i);
      String name = "app: " + source.name;
      boolean isEmpty = source.keys == 0 && source.readAt == null;
      if (!source.kind.isLaminas() && source.kind != Kind.PROCESS && !rows.containsKey(name)) {
        SourceStatus row =
            tooLarge.contains(source)
                ? LookBudget.tooLarge(name)
                : source.failure != null ? source.failure : compare(name, source);
        if (!isEmpty || !row.state().equals("observed")) {
          rows.put(name, row);
        }
      }
    }
  }

  private SourceStatus compare(String name, Source source) {
    OnDisk disk = source.disk;
    String note =
        source.kind == Kind.SECRET && source.note.isEmpty()
            ? "it is no plain file, so all its values are masked"
            : source.note;
    if (disk == null || disk.isTooLarge()) {
      note = disk == null ? note : "the file is too large to compare with what is on disk";
      return new SourceStatus(name, "observed", source.keys, source.readAt, "", note);
    }
    Map<String, String> loaded = disk.loaded().get();
    Map<String, String> now;
    try {
      now = disk.now().call();
    } catch (Exception e) {
      return new SourceStatus(
          name, CHANGED, loaded.size(), source.readAt, "", whyUnreadable(name, e));
    }
    List<String> differing =
        Stream.concat(loaded.keySet().stream(), now.keySet().stream())
            .distinct()
            .filter(key -> !Objects.equals(loaded.get(key), now.get(key)))
            .toList();
    return differing.isEmpty()
        ? new SourceStatus(name, "observed", loaded.size(), source.readAt, "", note)
        : new SourceStatus(
            name,
            CHANGED,
            loaded.size(),
            source.readAt,
            "",
            describe(differing, loaded, now, source),
            differing);
  }

  private String whyUnreadable(String name, Throwable thrown) {
    int line = 0;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof NoSuchFileException || cause instanceof FileNotFoundException) {
        return "it is gone";
      }
      Matcher place = LINE.matcher(String.valueOf(cause.getMessage()));
      line = place.matches() ? Integer.parseInt(place.group(1)) : line;
    }
    warnings.add(
        Fault.warning(
            Fault.place(name, line),
            "",
            "it can't be read as it is on disk now, so a restart may fail; mend it"));
    return "it can't be read now" + (line > 0 ? ", at line " + line : "");
  }

  private String describe(
      List<String> keys, Map<String, String> loaded, Map<String, String> now, Source source) {
    List<String> named = keys.stream().limit(MOST_KEYS_NAMED).toList();
    Snapshot next = with(now);
    StringBuilder note = new StringBuilder("a restart changes ");
    note.append(named.stream().map(SafeText::brief).collect(Collectors.joining(", ")));
    note.append(keys.size() > named.size() ? " and " + (keys.size() - named.size()) + " more" : "");
    for (String key : named) {
      UnaryOperator<@Nullable String> shown =
          value ->
              value == null
                  ? "(not set)"
                  : SafeText.brief(
                      source.kind == Kind.SECRET || holdsOtherValues(value)
                          ? Credentials.MASK
                          : Masking.shown(
                              next.node(Key.of(key)),
                              Masking.shown(view.node(Key.of(key)), value)));
      note.append("; ")
          .append(SafeText.brief(key))
          .append(": ")
          .append(shown.apply(loaded.get(key)));
      note.append(" -> ").append(shown.apply(now.get(key)));
    }
    return SafeText.line(note.toString());
  }

  /** HOCON that is merged with a substitution is one text, though it may hold many keys. */
  private static boolean holdsOtherValues(String value) {
    return value.contains("${") && (value.contains("{\"") || value.contains("["));
  }

  /** The new text may make a key secret, by a placeholder or by a name beside it. */
  private Snapshot with(Map<String, String> now) {
    LayerBuilder layer = new LayerBuilder("", Layer.Kind.OBSERVED);
    now.forEach(
        (name, value) -> {
          Key key = Key.of(name);
          if (!key.isRoot() && key.depth() <= Limits.LEVELS) {
            new LayerEntry(key, value, false, false, "", 0).writeTo(layer.root());
          }
        });
    return view.shownAs(
        Stream.concat(view.layers().stream(), layer.layers().stream()).toList(),
        Map.of(),
        new OtherContexts());
  }
}
