package dev.lamina.jmx;

import dev.lamina.jmx.MBeanDefinition.Operation;
import dev.lamina.jmx.MBeanDefinition.Parameter;
import dev.lamina.jmx.export.TreeFormat;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.notify.ListenerResults;
import dev.lamina.runtime.internal.override.OverrideChange;
import dev.lamina.runtime.internal.override.OverrideEditor;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Diff;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The operations of the {@code Config} MBean. Each change answers with what now holds. */
final class ConfigOperations {
  static final Parameter DURATION =
      new Parameter("duration", "How long it holds, such as 30s, 10m or 2h");
  private static final Parameter KEY = new Parameter("key", "A key, such as db:pool:maxSize");
  private static final Parameter VALUE = new Parameter("value", "The new value, as text");
  private static final Parameter PREFIX =
      new Parameter("prefix", "A section, such as db:pool; empty for all");
  private static final Parameter FORMAT =
      new Parameter("format", "table, json or flat; empty for table");
  private static final Parameter ALL =
      new Parameter("all", "true also lists the variables that are meant for other programs");
  private static final Parameter OPERATION =
      new Parameter("operation", "set, setFor, persist or unset");
  private static final Parameter JSON =
      new Parameter("json", "A JSON object, nested or flat; null removes a key");

  private final Engine engine;
  private final VerdictReports verdicts;

  ConfigOperations(Engine engine) {
    this.engine = engine;
    this.verdicts = new VerdictReports(engine);
  }

  MBeanDefinition bean() {
    return new MBeanDefinition(
        "Config",
        "The configuration of this JVM: values, origins and overrides. Secrets are masked.",
        new ConfigAttributes(engine).all(),
        operations());
  }

  private List<Operation> operations() {
    return List.of(
        new Operation(
            "get",
            "Returns the value of a key, or null if it has none",
            false,
            List.of(KEY),
            (caller, given) ->
                Masking.shown(engine.operatorView().snapshot().node(Key.of(given.get(0).strip())))),
        new Operation(
            "explain",
            "Shows every layer's value for a key, the winner first",
            false,
            List.of(KEY),
            (caller, given) -> explain(given.get(0))),
        new Operation(
            "show",
            "Lists the keys of a section",
            false,
            List.of(PREFIX, FORMAT, ALL),
            (caller, given) -> show(given.get(0), given.get(1), given.get(2))),
        new Operation(
            "showUnread",
            "Lists the keys of files of which no read has been seen",
            false,
            List.of(PREFIX, FORMAT),
            (caller, given) -> verdicts.unread(given.get(0), TreeFormat.named(given.get(1)))),
        new Operation(
            "requireLiveReader",
            "Is refused if a change of the key would not take effect while the app runs",
            false,
            List.of(KEY),
            (caller, given) -> verdicts.requireLiveReader(Key.of(given.get(0).strip()))),
        new Operation(
            "set",
            "Overrides a key until it is unset or the JVM ends",
            true,
            List.of(KEY, VALUE),
            (caller, given) -> set(caller, given.get(0), given.get(1))),
        new Operation(
            "setFor",
            "Overrides a key for a while",
            true,
            List.of(KEY, VALUE, DURATION),
            (caller, given) -> setFor(caller, given.get(0), given.get(1), given.get(2))),
        new Operation(
            "setAll",
            "Overrides several keys: all of them, or none",
            true,
            List.of(JSON),
            (caller, given) -> setAll(caller, given.get(0))),
        new Operation(
            "persist",
            "Overrides a key, and keeps that across restarts",
            true,
            List.of(KEY, VALUE),
            (caller, given) -> persist(caller, given.get(0), given.get(1))),
        new Operation(
            "unset",
            "Removes the runtime and persisted overrides of a key",
            true,
            List.of(KEY),
            (caller, given) -> unset(caller, given.get(0))),
        new Operation(
            "clear",
            "Removes the overrides of a section, but not those under Lamina:Pinned",
            true,
            List.of(PREFIX),
            (caller, given) -> clear(caller, given.get(0))),
        new Operation(
            "mustApply",
            "Does one of the above, unless no reader takes the change or a listener fails",
            true,
            List.of(OPERATION, KEY, VALUE, DURATION),
            (caller, given) ->
                mustApply(caller, given.get(0), given.get(1), given.get(2), given.get(3))),
        new Operation(
            "reload",
            "Reads all sources now, and tells of any problem",
            true,
            List.of(),
            (caller, given) -> reload()));
  }

  private String explain(String key) {
    return origins(key) + verdicts.linesOf(Key.of(key.strip()));
  }

  private String origins(String key) {
    if (key.isBlank()) {
      throw new IllegalArgumentException("the key is empty; give one such as db:pool:maxSize");
    }
    return engine.explain(engine.operatorView().snapshot(), Key.of(key.strip())).toString();
  }

  private String show(String prefix, String format, String all) {
    if (!List.of("", "true", "false").contains(all.strip())) {
      throw new IllegalArgumentException("all must be true, false or empty");
    }
    Listing listing = all.strip().equals("true") ? Listing.ALL : engine.listing();
    Snapshot view = engine.operatorView().snapshot();
    TreeFormat chosen = TreeFormat.named(format);
    String text = chosen.write(TreeFormat.select(view, listing, prefix), false);
    boolean isBare =
        view.layersOf(Layer.Kind.FILE, Layer.Kind.STORE, Layer.Kind.OBSERVED).isEmpty();
    return isBare && chosen == TreeFormat.TABLE && prefix.isBlank() ? text + whereItLooked() : text;
  }

  private String whereItLooked() {
    List<String> places =
        new ArrayList<>(
            List.of("appsettings.* on the class path and in " + engine.options().directory()));
    places.addAll(engine.operatorView().placesSearched());
    return "\n"
        + SafeText.line(
            "No file has any keys. Lamina has looked for "
                + String.join(", and for ", places)
                + ". To show a file that the app reads itself, start the agent with observe=PATH, or run `lamina attach --observe PATH`.");
  }

  String set(Caller caller, String key, String value) {
    return answer(key, engine.overrides().set(caller, key, value));
  }

  private String answer(String key, OverrideChange change) {
    return explain(key) + unfinished(change.listeners());
  }

  /** A listener that has failed has a verdict. */
  private static String unfinished(ListenerResults listeners) {
    return listeners.unfinished().stream()
        .map(
            name ->
                "\n"
                    + SafeText.line(
                        "After 2 s, " + name + " has not finished; if it fails, status says so."))
        .collect(Collectors.joining());
  }

  private String mustApply(
      Caller caller, String operation, String key, String value, String duration) {
    Key exact = Key.of(key.strip());
    String unused = verdicts.requireLiveReader(exact);
    OverrideEditor overrides = engine.overrides();
    boolean had = overriddenKeys().contains(exact);
    OverrideChange change =
        switch (operation) {
          case "set" -> overrides.set(caller, key, value);
          case "setFor" -> overrides.setFor(caller, key, value, parse(duration));
          case "persist" -> overrides.persist(caller, key, value);
          case "unset" -> overrides.unset(caller, key);
          default ->
              throw new IllegalArgumentException(
                  "the operation must be set, setFor, persist or unset");
        };
    boolean isUnset = operation.equals("unset");
    String answer = isUnset ? answerToUnset(key, had, change) : answer(key, change);
    // A reader that follows a key may still not take a value, which shows only once it is given.
    boolean hasFailed = !change.listeners().failures().isEmpty();
    if (!hasFailed && (isUnset || verdicts.hasReaderThatTookIt(exact))) {
      return answer;
    }
    String cause =
        hasFailed
            ? SafeText.line(String.join("; ", change.listeners().failures()))
            : "no reader has taken this value";
    try {
      overrides.takeBack(caller, change);
    } catch (IllegalArgumentException refused) {
      throw new IllegalArgumentException(
          cause + ", but the change can't be taken back: " + refused.getMessage() + "\n" + answer);
    }
    String outcome = had ? "the earlier override is back" : "the override was removed again";
    throw new IllegalArgumentException(
        cause + ", and " + outcome + (hasFailed ? "" : "\n" + answer));
  }

  String setFor(Caller caller, String key, String value, String duration) {
    return answer(key, engine.overrides().setFor(caller, key, value, parse(duration)));
  }

  private static Duration parse(String duration) {
    try {
      return Durations.parse(duration.strip());
    } catch (IllegalArgumentException e) {
      // The text is not quoted: it may be the value, typed into the wrong box.
      throw new IllegalArgumentException("the duration " + e.getMessage());
    }
  }

  private String setAll(Caller caller, String json) {
    OverrideChange change = engine.overrides().setAll(caller, json);
    return "done; the version is "
        + engine.version()
        + verdicts.linesOf(change.keys())
        + unfinished(change.listeners());
  }

  private String persist(Caller caller, String key, String value) {
    return answer(key, engine.overrides().persist(caller, key, value));
  }

  String unset(Caller caller, String key) {
    boolean had = overriddenKeys().contains(Key.of(key.strip()));
    return answerToUnset(key, had, engine.overrides().unset(caller, key));
  }

  private String answerToUnset(String key, boolean had, OverrideChange change) {
    return origins(key)
        + (had ? "" : "\nIt had no override in effect.")
        + verdicts.linesOf(Key.of(key.strip()))
        + unfinished(change.listeners());
  }

  private String clear(Caller caller, String prefix) {
    List<Key> removed = overriddenKeys();
    OverrideChange change = engine.overrides().clear(caller, prefix);
    List<Key> left = overriddenKeys();
    int count = Math.max(0, removed.size() - left.size());
    removed.removeAll(Set.copyOf(left));
    return count
        + " removed, "
        + left.size()
        + " left"
        + verdicts.linesOf(new LinkedHashSet<>(removed))
        + unfinished(change.listeners());
  }

  private List<Key> overriddenKeys() {
    return engine.overrides().statuses().stream()
        .map(one -> Key.of(one.key()))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private String reload() {
    long before = engine.version();
    Snapshot old = engine.snapshot();
    ListenerResults listeners = engine.reloadForOperator();
    long after = engine.version();
    StringBuilder report = new StringBuilder(after == before ? "no change" : "changed");
    report.append("; the version is ").append(after);
    engine.problems().forEach(problem -> report.append('\n').append(problem));
    return report
        + verdicts.linesOf(new Diff(old, engine.snapshot()).changed())
        + unfinished(listeners);
  }
}
