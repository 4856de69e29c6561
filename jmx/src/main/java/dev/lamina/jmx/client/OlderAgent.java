package dev.lamina.jmx.client;

import dev.lamina.jmx.export.TreeFormat;
import dev.lamina.jmx.report.ChangeReport;
import dev.lamina.jmx.report.Failure;
import dev.lamina.jmx.report.HistoryReport;
import dev.lamina.jmx.report.KeysReport;
import dev.lamina.jmx.report.KeysRequest;
import dev.lamina.jmx.report.LoggersReport;
import dev.lamina.jmx.report.ReportJson;
import dev.lamina.jmx.report.StatusReport;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** An agent of a release that answers only with texts. What it can't do gets a sentence. */
final class OlderAgent extends AgentClient {
  private static final String CONFIG = "Config";

  OlderAgent(RemoteMBeans mbeans) {
    super(mbeans);
  }

  @Override
  public boolean isOlder() {
    return true;
  }

  private static IOException tooOldFor(String what) {
    return new Failure.Thrown(
        Failure.Kind.OLD_AGENT,
        "that JVM's agent is too old for "
            + what
            + ", so nothing was done; it needs a restart with this lamina.jar");
  }

  private <R> List<R> rows(String type, String attribute, Function<String, R> parser)
      throws IOException {
    return mbeans.read(type, attribute).stream().map(parser).toList();
  }

  private String text(String attribute) throws IOException {
    return String.join("", mbeans.read(CONFIG, attribute));
  }

  private long version() throws IOException {
    return Long.parseLong(text("Version"));
  }

  /** The first release knows no readers. */
  private Map<Key, List<Verdict>> readers() throws IOException {
    return OlderTexts.readers(
        Objects.requireNonNullElse(optional(mbeans, CONFIG, "ReaderLines"), List.of()));
  }

  private void requireReaders(String forWhat) throws IOException {
    if (optional(mbeans, CONFIG, "ReaderLines") == null) {
      throw tooOldFor(forWhat);
    }
  }

  @Override
  KeysReport keysByOperation(KeysRequest request) throws IOException {
    List<Fault> problems = rows(CONFIG, "Problems", OlderTexts::problem);
    List<String> notes = new ArrayList<>();
    if (request.scope() == KeysRequest.Scope.ONE) {
      return KeysReport.of(
          List.of(OlderTexts.explained(mbeans.call(CONFIG, "explain", request.key()), notes)),
          notes,
          problems,
          version());
    } else if (request.withDefaults()) {
      throw tooOldFor("--defaults");
    } else if (request.scope() == KeysRequest.Scope.UNREAD) {
      requireReaders("--unread");
    }
    try {
      Map<String, List<KeyReport.Word>> rows =
          OlderTexts.table(show(request, TreeFormat.TABLE), notes);
      // A table has its values escaped.
      Function<String, Node> exact = byText(JsonAttribute.treeOf(show(request, TreeFormat.JSON)));
      Map<Key, List<Verdict>> readers = request.withReaders() ? readers() : Map.of();
      List<KeyReport> keys = new ArrayList<>();
      rows.forEach((key, layers) -> keys.add(reportOf(key, exact.apply(key), layers, readers)));
      return KeysReport.of(keys, notes, problems, version());
    } catch (IllegalArgumentException notSet) {
      return KeysReport.notSet(String.valueOf(notSet.getMessage()), problems, version());
    }
  }

  private String show(KeysRequest request, TreeFormat format) throws IOException {
    return request.scope() == KeysRequest.Scope.UNREAD
        ? mbeans.call(CONFIG, "showUnread", request.key(), format.name())
        : mbeans.call(
            CONFIG,
            "show",
            request.key(),
            format.name(),
            String.valueOf(request.scope() == KeysRequest.Scope.ALL));
  }

  /** The text of a key does not always read back as that key, so it is compared as text first. */
  private static Function<String, Node> byText(Snapshot tree) {
    Map<String, Node> nodes = new HashMap<>();
    Listing.ALL
        .entries(tree.root())
        .forEach(node -> nodes.put(SafeText.line(node.key().toString()).strip(), node));
    return key -> nodes.getOrDefault(key.strip(), tree.node(Key.of(key)));
  }

  private static KeyReport reportOf(
      String key, Node node, List<KeyReport.Word> layers, Map<Key, List<Verdict>> readers) {
    String own = node.key().toString();
    return new KeyReport(
        SafeText.line(own).strip().equals(key.strip()) ? own : key,
        node.key().names(),
        node.value(),
        node.value() == null ? KeyReport.State.LIST : KeyReport.State.VALUE,
        "",
        layers,
        readers.getOrDefault(Key.of(key), List.of()),
        List.of());
  }

  @Override
  public KeysReport firstKeys() throws IOException {
    Function<String, Node> exact = byText(JsonAttribute.read(mbeans));
    Map<Key, List<Verdict>> readers = readers();
    List<KeyReport> keys = new ArrayList<>();
    List<String> lines = mbeans.read(CONFIG, "Provenance");
    for (String line : lines) {
      String key = OlderTexts.keyOf(line);
      List<KeyReport.Word> layers =
          OlderTexts.provenance(line, Objects.requireNonNullElse(exact.apply(key).value(), "[]"));
      if (!layers.isEmpty()) {
        keys.add(reportOf(key, exact.apply(key), layers, readers));
      }
    }
    return new KeysReport(
        keys, List.of(), List.of(), version(), keys.size() < lines.size(), null, null);
  }

  @Override
  public StatusReport status(boolean withBindings) throws IOException {
    return new StatusReport(
        text("Environment"),
        version(),
        text("Healthy").equals("true"),
        0,
        0,
        rows(CONFIG, "Problems", OlderTexts::problem),
        rows(CONFIG, "SourceLines", OlderTexts::source),
        rows(CONFIG, "OverrideLines", OlderTexts::override),
        withBindings ? rows(CONFIG, "BindingLines", OlderTexts::binding) : List.of());
  }

  @Override
  public HistoryReport history() throws IOException {
    return new HistoryReport(rows(CONFIG, "HistoryLines", OlderTexts::historyEntry), 0);
  }

  @Override
  public LoggersReport loggers() throws IOException {
    return new LoggersReport(rows("Logging", "LevelLines", OlderTexts::logger));
  }

  @Override
  public ChangeReport change(ChangeRequest request) throws IOException {
    if (request.isDryRun()) {
      throw tooOldFor("a dry run");
    } else if (request.action() == ChangeRequest.Action.UNDO) {
      throw tooOldFor("undo");
    }
    boolean isSeveral = request.values().size() > 1;
    if (isSeveral && (request.action() != ChangeRequest.Action.SET || request.mustApply())) {
      throw tooOldFor("several keys with --for, --persist or --must-apply");
    }
    return withReason(
        isSeveral
            ? setSeveral(request)
            : request.mustApply() ? changeThatMustApply(request) : changeOne(request),
        request.reason());
  }

  private static ChangeReport withReason(ChangeReport report, String reason) {
    return reason.isBlank()
        ? report
        : report.withNote("That JVM's agent is too old to record a reason.");
  }

  private ChangeReport setSeveral(ChangeRequest request) throws IOException {
    Map<String, String> values = new LinkedHashMap<>();
    request.values().forEach(one -> values.put(one.key(), one.value()));
    String unused = mbeans.call(CONFIG, "setAll", ReportJson.write(values));
    List<KeyReport> keys = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    for (String key : values.keySet()) {
      keys.add(OlderTexts.explained(mbeans.call(CONFIG, "explain", key), notes));
    }
    return new ChangeReport(
        request.action().toString(), false, 0, 0, version(), "", keys, 0, notes, List.of());
  }

  private ChangeReport changeOne(ChangeRequest request) throws IOException {
    List<String> arguments = new ArrayList<>(List.of(keyOf(request)));
    request.values().forEach(one -> arguments.add(one.value()));
    if (request.duration() != null) {
      arguments.add(Durations.format(request.duration()));
    }
    String operation = request.action().toString();
    List<String> notes = new ArrayList<>();
    KeyReport key =
        OlderTexts.explained(
            mbeans.call(CONFIG, operation, arguments.toArray(String[]::new)), notes);
    return new ChangeReport(
        operation, false, 0, 0, version(), "", List.of(key), 0, notes, List.of());
  }

  private static String keyOf(ChangeRequest request) {
    return request.values().isEmpty() ? request.subject() : request.values().get(0).key();
  }

  /** Such an agent can't take a change back, but only remove an override. */
  private ChangeReport changeThatMustApply(ChangeRequest request) throws IOException {
    requireReaders("--must-apply");
    String key = keyOf(request);
    String unused = mbeans.call(CONFIG, "requireLiveReader", key);
    boolean wasOverridden =
        rows(CONFIG, "OverrideLines", OlderTexts::override).stream()
            .anyMatch(one -> Key.of(one.key()).equals(Key.of(key.strip())));
    ChangeReport report = changeOne(request);
    if (request.values().isEmpty()
        || report.keys().get(0).readers().stream().anyMatch(Verdict::takesValue)) {
      return report;
    }
    String outcome = "it stays in place of the earlier override; set that again, or unset it";
    if (!wasOverridden) {
      unused = mbeans.call(CONFIG, "unset", key);
      outcome = "the override was removed again";
    }
    throw new IllegalArgumentException(
        "no reader has taken this value, and " + outcome + "\n" + report);
  }

  /** Its lines on readers don't set the key apart, and stay as they are. */
  @Override
  public ChangeReport reload(String reason) throws IOException {
    List<String> lines = new ArrayList<>(mbeans.call(CONFIG, "reload").lines().toList());
    lines.removeAll(mbeans.read(CONFIG, "Problems"));
    return withReason(
        new ChangeReport(
            HistoryEntry.RELOAD,
            false,
            0,
            0,
            version(),
            lines.get(0),
            List.of(),
            0,
            lines.subList(1, lines.size()),
            List.of()),
        reason);
  }
}
