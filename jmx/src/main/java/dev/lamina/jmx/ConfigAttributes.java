package dev.lamina.jmx;

import dev.lamina.jmx.MBeanDefinition.ReadOnlyAttribute;
import dev.lamina.jmx.export.TreeFormat;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.notify.History;
import dev.lamina.runtime.internal.observe.KeyVerdicts;
import dev.lamina.runtime.internal.override.OverrideStatus;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Node;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The attributes of the {@code Config} MBean. A read-only role can see nothing else. */
final class ConfigAttributes {

  private static final Table<EntryRow> ENTRIES =
      new Table<EntryRow>("Entries")
          .text("key", EntryRow::key)
          .text("value", EntryRow::value)
          .text("source", EntryRow::source)
          .column("line", Integer.class, EntryRow::line)
          .text("shadowed", EntryRow::shadowed)
          .texts("shadowedValues", EntryRow::shadowedValues)
          .texts("shadowedOrigins", EntryRow::shadowedOrigins);

  private static final Table<SourceStatus> SOURCES =
      new Table<SourceStatus>("Sources")
          .numbered()
          .text("name", SourceStatus::name)
          .text("state", SourceStatus::state)
          .column("keys", Integer.class, SourceStatus::keys)
          .text("lastSuccess", source -> time(source.lastSuccess()))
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
          .text("who", override -> override.caller().user())
          .text("from", override -> override.caller().host())
          .text("time", override -> time(override.time()))
          .text("expiresIn", ConfigAttributes::timeLeft)
          .column("persisted", Boolean.class, OverrideStatus::isPersisted);

  private static final Table<BindingStatus> BINDINGS =
      new Table<BindingStatus>("Bindings")
          .numbered()
          .text("target", BindingStatus::target)
          .text("key", BindingStatus::key)
          .text("type", BindingStatus::type)
          .text("lifetime", BindingStatus::lifetime)
          .text("state", BindingStatus::state);

  private static final Table<History.Item> HISTORY =
      new Table<History.Item>("History")
          .numbered()
          .text("time", item -> time(item.time()))
          .column("version", Long.class, History.Item::version)
          .text("action", History.Item::action)
          .text("who", History.Item::who)
          .text("from", History.Item::from)
          .text("key", item -> item.key().toString())
          .text("old", History.Item::oldValue)
          .text("new", History.Item::newValue);

  private final Engine engine;

  ConfigAttributes(Engine engine) {
    this.engine = engine;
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
            () ->
                Stream.concat(engine.problems().stream(), engine.operatorView().warnings().stream())
                    .toList(),
            Fault::toString),
        new ReadOnlyAttribute("Json", "The merged tree", String.class, this::json),
        ReadOnlyAttribute.table(ENTRIES, "The first 10,000 keys", this::entries),
        lines("Provenance", "Entries, a line each", this::entries, EntryRow::toString),
        ReadOnlyAttribute.table(SOURCES, "The files and stores, lowest first", this::sources),
        lines("SourceLines", "Sources, a line each", this::sources, ConfigAttributes::line),
        ReadOnlyAttribute.table(OVERRIDES, "The persisted and runtime overrides", this::overrides),
        lines("OverrideLines", "Overrides, a line each", this::overrides, ConfigAttributes::line),
        ReadOnlyAttribute.table(
            BINDINGS, "The fields and live values that follow keys", engine.bindings()::statuses),
        lines(
            "BindingLines",
            "Bindings, a line each",
            engine.bindings()::statuses,
            ConfigAttributes::line),
        ReadOnlyAttribute.table(
            READERS, "What each key's value means for each of its readers", this::readers),
        lines(
            "ReaderLines",
            "Readers, a line each",
            this::readers,
            row -> row.key() + ": " + row.verdict()),
        ReadOnlyAttribute.table(HISTORY, "The last 1,000 changes, oldest first", engine::history),
        lines(
            "HistoryLines",
            "History, a line each",
            engine::history,
            item -> time(item.time()) + " " + item));
  }

  private static <R> ReadOnlyAttribute lines(
      String name, String description, Supplier<List<R>> rows, Function<R, String> line) {
    return ReadOnlyAttribute.lines(name, description, () -> rows.get().stream().map(line).toList());
  }

  private String json() {
    return TreeFormat.JSON.write(
        engine.listing().entries(engine.operatorView().snapshot().root()), false);
  }

  /** Both forms are cut, since JConsole hangs while it lays out 100,000 lines. */
  private List<EntryRow> entries() {
    int most = Table.MOST_ROWS;
    List<Node> nodes = engine.listing().entries(engine.operatorView().snapshot().root(), most + 1);
    List<EntryRow> entries = new ArrayList<>();
    nodes.stream()
        .limit(most)
        .forEach(
            node -> entries.add(EntryRow.of(node, engine.explain(node.snapshot(), node.key()))));
    if (nodes.size() > most) {
      entries.set(
          most - 1, EntryRow.notice("further keys are left out here; use Json, show or explain"));
    }
    return entries;
  }

  private List<SourceStatus> sources() {
    return Stream.concat(
            engine.operatorView().observedStatuses().stream(), engine.sources().stream())
        .toList();
  }

  private List<ReaderRow> readers() {
    KeyVerdicts verdicts = engine.operatorView().verdicts();
    return engine.listing().entries(verdicts.view().root(), Table.MOST_ROWS).stream()
        .flatMap(
            node ->
                verdicts.briefOf(node.key()).stream()
                    .map(verdict -> new ReaderRow(node.key().toString(), verdict)))
        .limit(Table.MOST_ROWS)
        .toList();
  }

  private List<OverrideStatus> overrides() {
    return engine.overrides().statuses();
  }

  private static String line(SourceStatus source) {
    return source.name()
        + ": "
        + source.state()
        + ", "
        + source.keys()
        + (source.keys() == 1 ? " key" : " keys")
        + (source.lastSuccess() == null ? "" : ", read " + time(source.lastSuccess()))
        + (source.lastError().isEmpty() ? "" : "; last error: " + source.lastError())
        + (source.note().isEmpty() ? "" : "; " + source.note());
  }

  private static String line(OverrideStatus override) {
    Caller by = override.caller();
    return override.key()
        + " = "
        + override.value()
        + "  ["
        + (override.isPersisted() ? "persisted by " : "by ")
        + by.user()
        + (by.host().isEmpty() ? "" : " from " + by.host())
        + " at "
        + time(override.time())
        + (override.expiresIn() == null ? "" : ", expires in " + timeLeft(override))
        + "]";
  }

  private static String line(BindingStatus binding) {
    return binding.target()
        + " <- "
        + binding.key()
        + "  ["
        + String.join(", ", binding.type(), binding.lifetime(), binding.state())
        + "]";
  }

  private static String timeLeft(OverrideStatus override) {
    Duration left = override.expiresIn();
    return left == null ? "" : Durations.format(left.truncatedTo(ChronoUnit.SECONDS));
  }

  private static String time(@Nullable Instant time) {
    return time == null ? "" : time.truncatedTo(ChronoUnit.SECONDS).toString();
  }
}
