package dev.lamina.jmx;

import dev.lamina.jmx.export.TreeFormat;
import dev.lamina.jmx.report.HistoryReport;
import dev.lamina.jmx.report.KeysReport;
import dev.lamina.jmx.report.KeysRequest;
import dev.lamina.jmx.report.LoggersReport;
import dev.lamina.jmx.report.StatusReport;
import dev.lamina.runtime.internal.catalogue.SettingsByKey;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.observe.KeyVerdicts;
import dev.lamina.runtime.internal.observe.LookBudget;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Answers all that only looks at this JVM. */
final class Looks {
  /** Each key of an answer takes about a kilobyte of the app's heap. */
  private static final int MOST_KEYS_OF_A_PAGE = 20_000;

  /** The keys that a request means. Their reports are made one by one, as they are written. */
  record Selection(List<Node> nodes, Function<Node, KeyReport> reporter, List<String> notes) {
    Stream<KeyReport> reports() {
      return nodes.stream().map(reporter);
    }
  }

  private final Engine engine;

  Looks(Engine engine) {
    this.engine = engine;
  }

  KeyReport explain(String key) {
    if (key.isBlank()) {
      throw new IllegalArgumentException("the key is empty; give one such as db:pool:maxSize");
    }
    KeyVerdicts verdicts = engine.operatorView().verdicts();
    Key exact = Key.of(key.strip());
    return engine
        .explain(verdicts.view(), exact)
        .withReaders(verdicts.of(exact))
        .withSettings(engine.operatorView().settings());
  }

  /** Throws an {@link IllegalArgumentException} if there is nothing under the section. */
  Selection select(KeysRequest request) {
    KeyVerdicts verdicts = engine.operatorView().verdicts();
    Listing listing = request.scope() == KeysRequest.Scope.ALL ? Listing.ALL : engine.listing();
    SettingsByKey settings = engine.operatorView().settings();
    List<Node> nodes =
        request.withDefaults()
            ? TreeFormat.selectWithDefaults(verdicts.view(), listing, request.key(), settings)
            : TreeFormat.select(verdicts.view(), listing, request.key());
    Function<Node, KeyReport> reporter =
        reporter(verdicts, request.withReaders())
            .andThen(key -> request.withDefaults() ? key.withSettings(settings) : key);
    if (request.scope() == KeysRequest.Scope.UNREAD) {
      return new Selection(verdicts.unreadAmong(nodes), reporter, List.of(whatIsNotSeen()));
    }
    boolean isBare =
        verdicts.view().layersOf(Layer.Kind.FILE, Layer.Kind.STORE, Layer.Kind.OBSERVED).stream()
            .allMatch(layer -> layer.size() == 0);
    return new Selection(
        nodes, reporter, isBare && request.key().isBlank() ? List.of(whereItLooked()) : List.of());
  }

  private Function<Node, KeyReport> reporter(KeyVerdicts verdicts, boolean withReaders) {
    return node ->
        engine
            .explain(verdicts.view(), node.key())
            .withReaders(withReaders ? verdicts.briefOf(node.key()) : List.of());
  }

  /** Returns as many keys as the heap has room for. The caller asks again for the rest. */
  KeysReport page(KeysRequest request) {
    long version = engine.version();
    List<Fault> problems = request.skip() == 0 ? problems() : List.of();
    if (request.scope() == KeysRequest.Scope.ONE) {
      return KeysReport.of(List.of(explain(request.key())), List.of(), problems, version);
    }
    Selection all;
    try {
      all = select(request);
    } catch (IllegalArgumentException notSet) {
      return KeysReport.notSet(String.valueOf(notSet.getMessage()), problems, version);
    }
    List<Node> page =
        all.nodes.stream()
            .skip(request.skip())
            .limit(Math.min(LookBudget.keys() / 2 + 1, MOST_KEYS_OF_A_PAGE))
            .toList();
    return new KeysReport(
        page.stream().map(all.reporter).toList(),
        all.notes,
        problems,
        version,
        request.skip() + page.size() < all.nodes.size(),
        request.salt().isEmpty() ? null : marksOf(page, request.salt()),
        null);
  }

  private List<KeysReport.Mark> marksOf(List<Node> nodes, String salt) {
    Listing listing = engine.listing();
    return nodes.stream()
        .map(
            node ->
                new KeysReport.Mark(
                    listing.shows(node),
                    Objects.equals(Masking.shown(node), node.value())
                        ? ""
                        : KeysReport.Mark.digestOf(salt, node.key(), String.valueOf(node.value()))))
        .toList();
  }

  /** Returns the keys that an attribute holds, and one more if there are more. */
  Selection firstKeys(boolean withReaders) {
    KeyVerdicts verdicts = engine.operatorView().verdicts();
    return new Selection(
        engine.listing().entries(verdicts.view().root(), Table.MOST_ROWS + 1),
        reporter(verdicts, withReaders),
        List.of());
  }

  /** The same with all that is known of each key, and with the keys that are on their defaults. */
  Selection firstKeysWithDefaults() {
    KeyVerdicts verdicts = engine.operatorView().verdicts();
    SettingsByKey settings = engine.operatorView().settings();
    List<Node> set = engine.listing().entries(verdicts.view().root(), Table.MOST_ROWS + 1);
    return new Selection(
        TreeFormat.withDefaults(set, verdicts.view().root(), settings),
        reporter(verdicts, true).andThen(key -> key.withSettings(settings)),
        List.of());
  }

  private String whereItLooked() {
    List<String> places =
        new ArrayList<>(
            List.of("appsettings.* on the class path and in " + engine.options().directory()));
    places.addAll(engine.operatorView().placesSearched());
    return SafeText.line(
        "No file has any keys. Lamina has looked for "
            + String.join(", and for ", places)
            + ". To show a file that the app reads itself, start the agent with observe=PATH, or run `lamina attach --observe PATH`.");
  }

  private String whatIsNotSeen() {
    List<String> unknown = new ArrayList<>(engine.operatorView().blindSpots());
    engine
        .operatorView()
        .placesWithUnknownReads()
        .forEach(place -> unknown.add("it can't tell for " + place + ", which is only observed"));
    return SafeText.line(
        "No read of these has been seen so far"
            + unknown.stream().map(words -> "; " + words).collect(Collectors.joining())
            + ".");
  }

  List<Fault> problems() {
    return Stream.concat(engine.problems().stream(), engine.operatorView().warnings().stream())
        .toList();
  }

  List<SourceStatus> sources() {
    return Stream.concat(
            engine.operatorView().observedStatuses().stream(), engine.sources().stream())
        .toList();
  }

  /** The bindings cost something, since each field is read back. */
  StatusReport status(boolean withBindings) {
    List<Fault> problems = problems();
    return new StatusReport(
        engine.environment(),
        engine.version(),
        !Fault.anyError(problems),
        engine.history().changes(),
        engine.history().refusals(),
        problems,
        sources(),
        engine.overrides().statuses(),
        withBindings ? engine.bindings().statuses() : List.of());
  }

  HistoryReport history() {
    return new HistoryReport(engine.historyEntries(), ProcessHandle.current().pid());
  }

  static LoggersReport loggers(Loggers loggers) {
    return new LoggersReport(
        loggers.list().stream()
            .map(
                row ->
                    new LoggersReport.Logger(
                        row.logger(), row.level(), row.framework(), row.setByLamina()))
            .toList());
  }
}
