package dev.lamina.jmx;

import dev.lamina.jmx.MBeanDefinition.ReadOnlyAttribute;
import dev.lamina.jmx.export.TreeFormat;
import dev.lamina.jmx.report.KeysRequest;
import dev.lamina.jmx.report.Lines;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.override.OverrideStatus;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.Fault;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The attributes of the {@code Config} MBean. A read-only role can see nothing else. */
final class ConfigAttributes {

  private static final String MORE = "(more)";

  private static final Table<KeyReport> ENTRIES =
      new Table<KeyReport>("Entries")
          .text("key", KeyReport::key)
          .text("value", key -> Objects.requireNonNullElse(key.layers().get(0).value(), ""))
          .text("source", key -> key.layers().get(0).sourceWithNote())
          .column("line", Integer.class, key -> key.layers().get(0).line())
          .text("shadowed", KeyReport::shadowedText)
          .texts(
              "shadowedValues",
              key -> key.layers().stream().skip(1).map(KeyReport.Word::shownValue))
          .texts(
              "shadowedOrigins", key -> key.layers().stream().skip(1).map(KeyReport.Word::origin));

  private static final Table<SourceStatus> SOURCES =
      new Table<SourceStatus>("Sources")
          .numbered()
          .text("name", SourceStatus::name)
          .text("state", SourceStatus::state)
          .column("keys", Integer.class, SourceStatus::keys)
          .text("lastSuccess", source -> Lines.time(source.lastSuccess()))
          .text("lastError", SourceStatus::lastError)
          .text("note", SourceStatus::note)
          .texts("changedKeys", source -> source.changedKeys().stream().limit(Table.MOST_ROWS));

  private record ReaderRow(String key, Verdict verdict) {}

  private static final Table<ReaderRow> READERS =
      new Table<ReaderRow>("Readers")
          .numbered()
          .text("key", ReaderRow::key)
          .text("verdict", row -> row.verdict().kind().toString())
          .text("reader", row -> row.verdict().reader())
          .text("note", row -> row.verdict().note());

  private static final Table<OverrideStatus> OVERRIDES =
      new Table<OverrideStatus>("Overrides")
          .numbered()
          .text("key", OverrideStatus::key)
          .text("value", OverrideStatus::value)
          .text("who", OverrideStatus::who)
          .text("from", OverrideStatus::from)
          .text("time", override -> Lines.time(override.time()))
          .text("expiresIn", override -> Lines.duration(override.expiresIn()))
          .column("persisted", Boolean.class, OverrideStatus::isPersisted);

  private static final Table<BindingStatus> BINDINGS =
      new Table<BindingStatus>("Bindings")
          .numbered()
          .text("target", BindingStatus::target)
          .text("key", BindingStatus::key)
          .text("type", BindingStatus::type)
          .text("lifetime", BindingStatus::lifetime)
          .text("state", BindingStatus::state);

  private static final Table<HistoryEntry> HISTORY =
      new Table<HistoryEntry>("History")
          .numbered()
          .text("time", entry -> Lines.time(entry.time()))
          .column("version", Long.class, HistoryEntry::version)
          .text("action", HistoryEntry::action)
          .text("who", HistoryEntry::who)
          .text("from", HistoryEntry::from)
          .text("key", HistoryEntry::key)
          .text("old", HistoryEntry::oldValue)
          .text("new", HistoryEntry::newValue)
          .column("change", Long.class, HistoryEntry::number)
          .text(
              "duration",
              entry -> entry.duration() == null ? "" : Durations.format(entry.duration()))
          .text("reason", HistoryEntry::reason)
          .text("note", HistoryEntry::note);

  private final Engine engine;
  private final Looks looks;

  ConfigAttributes(Engine engine) {
    this.engine = engine;
    this.looks = new Looks(engine);
  }

  List<ReadOnlyAttribute> all() {
    return List.of(
        new ReadOnlyAttribute(
            "Environment",
            "The environment whose files are loaded",
            String.class,
            engine::environment),
        new ReadOnlyAttribute(
            "Version",
            "Starts at 1, and rises with each change of a value",
            long.class,
            engine::version),
        new ReadOnlyAttribute(
            "Healthy",
            "False while anything in Problems is more than a warning",
            boolean.class,
            engine::isHealthy),
        lines(
            "Problems",
            "All that is wrong now, with place, cause and remedy",
            looks::problems,
            Fault::toString),
        new ReadOnlyAttribute("Json", "The merged tree", String.class, this::json),
        ReadOnlyAttribute.table(ENTRIES, "The first 10,000 keys", this::entries),
        lines(
            "Provenance",
            "Entries, a line each",
            this::entries,
            key ->
                key.layers().get(0).source().isEmpty() && key.key().equals(MORE)
                    ? key.headline()
                    : key.oneLine()),
        ReadOnlyAttribute.table(SOURCES, "The files and stores, lowest first", looks::sources),
        lines("SourceLines", "Sources, a line each", looks::sources, Lines::of),
        ReadOnlyAttribute.table(OVERRIDES, "The persisted and runtime overrides", this::overrides),
        lines("OverrideLines", "Overrides, a line each", this::overrides, Lines::of),
        ReadOnlyAttribute.table(
            BINDINGS, "The fields and live values that follow keys", engine.bindings()::statuses),
        lines("BindingLines", "Bindings, a line each", engine.bindings()::statuses, Lines::of),
        ReadOnlyAttribute.table(
            READERS, "What each key's value means for each of its readers", this::readers),
        lines(
            "ReaderLines",
            "Readers, a line each",
            this::readers,
            row -> row.key() + ": " + row.verdict()),
        ReadOnlyAttribute.table(
            HISTORY, "The last 1,000 changes and refusals, oldest first", engine::historyEntries),
        ReadOnlyAttribute.lines(
            "HistoryLines", "History, a line each", () -> looks.history().lines()));
  }

  private static <R> ReadOnlyAttribute lines(
      String name, String description, Supplier<List<R>> rows, Function<R, String> line) {
    return ReadOnlyAttribute.lines(name, description, () -> rows.get().stream().map(line).toList());
  }

  private String json() {
    return TreeFormat.JSON.write(
        looks.select(KeysRequest.list("", KeysRequest.Scope.LISTED)).reports(), List.of());
  }

  /** Both forms are cut, since JConsole hangs while it lays out 100,000 lines. */
  private List<KeyReport> entries() {
    Looks.Selection keys = looks.firstKeys(false);
    if (keys.nodes().size() <= Table.MOST_ROWS) {
      return keys.reports().toList();
    }
    String words = "further keys are left out here; use Json, show or explain";
    KeyReport notice =
        new KeyReport(
            MORE,
            List.of(MORE),
            words,
            KeyReport.State.VALUE,
            "",
            List.of(new KeyReport.Word(words, "", 0, true, "")),
            List.of(),
            List.of());
    return Stream.concat(keys.reports().limit(Table.MOST_ROWS - 1), Stream.of(notice)).toList();
  }

  private List<ReaderRow> readers() {
    return looks
        .firstKeys(true)
        .reports()
        .flatMap(key -> key.readers().stream().map(verdict -> new ReaderRow(key.key(), verdict)))
        .limit(Table.MOST_ROWS)
        .toList();
  }

  private List<OverrideStatus> overrides() {
    return engine.overrides().statuses();
  }
}
