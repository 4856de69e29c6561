package dev.lamina.jmx;

import dev.lamina.jmx.MBeanDefinition.Operation;
import dev.lamina.jmx.MBeanDefinition.Parameter;
import dev.lamina.jmx.export.TreeFormat;
import dev.lamina.jmx.report.KeysRequest;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.secrets.Masking;
import java.util.List;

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
  private static final Parameter NUMBER =
      new Parameter("number", "A change of History; empty for the last");
  private static final Parameter JSON =
      new Parameter("json", "A JSON object, nested or flat; null removes a key");

  private final Engine engine;
  private final Looks looks;
  private final Changes changes;

  ConfigOperations(Engine engine) {
    this.engine = engine;
    this.looks = new Looks(engine);
    this.changes = new Changes(engine);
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
            (caller, given) -> explanationOf(looks.explain(given.get(0)))),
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
            (caller, given) -> list(given.get(0), KeysRequest.Scope.UNREAD, given.get(1))),
        new Operation(
            "requireLiveReader",
            "Is refused if a change of the key would not take effect while the app runs",
            false,
            List.of(KEY),
            (caller, given) -> changes.requireLiveReader(given.get(0))),
        new Operation(
            "set",
            "Overrides a key until it is unset or the JVM ends",
            true,
            List.of(KEY, VALUE),
            (caller, given) -> change(caller, ChangeRequest.set(given.get(0), given.get(1)))),
        new Operation(
            "setFor",
            "Overrides a key for a while",
            true,
            List.of(KEY, VALUE, DURATION),
            (caller, given) ->
                change(
                    caller,
                    ChangeRequest.setFor(
                        given.get(0), given.get(1), ChangeRequest.durationOf(given.get(2))))),
        new Operation(
            "setAll",
            "Overrides several keys: all of them, or none",
            true,
            List.of(JSON),
            (caller, given) -> change(caller, ChangeRequest.setAll(given.get(0)))),
        new Operation(
            "persist",
            "Overrides a key, and keeps that across restarts",
            true,
            List.of(KEY, VALUE),
            (caller, given) -> change(caller, ChangeRequest.persist(given.get(0), given.get(1)))),
        new Operation(
            "unset",
            "Removes the runtime and persisted overrides of a key",
            true,
            List.of(KEY),
            (caller, given) -> change(caller, ChangeRequest.unset(given.get(0)))),
        new Operation(
            "clear",
            "Removes the overrides of a section, but not those under Lamina:Pinned",
            true,
            List.of(PREFIX),
            (caller, given) -> change(caller, ChangeRequest.clear(given.get(0)))),
        new Operation(
            "undo",
            "Takes back a change of the history",
            true,
            List.of(NUMBER),
            (caller, given) -> change(caller, ChangeRequest.undo(numberOf(given.get(0).strip())))),
        new Operation(
            "reload",
            "Reads all sources now, and tells of any problem",
            true,
            List.of(),
            (caller, given) -> changes.reload("").text(engine.problems())));
  }

  private String show(String prefix, String format, String all) {
    if (!List.of("", "true", "false").contains(all.strip())) {
      throw new IllegalArgumentException("all must be true, false or empty");
    }
    return list(
        prefix,
        all.strip().equals("true") ? KeysRequest.Scope.ALL : KeysRequest.Scope.LISTED,
        format);
  }

  private String list(String prefix, KeysRequest.Scope scope, String format) {
    TreeFormat chosen = TreeFormat.named(format);
    Looks.Selection keys = looks.select(KeysRequest.list(prefix, scope));
    return chosen.write(keys.reports(), keys.notes());
  }

  String change(Caller caller, ChangeRequest request) {
    return changes.make(caller, request).toString();
  }

  private static long numberOf(String text) {
    if (!text.matches("|[1-9]\\d{0,17}")) {
      throw new IllegalArgumentException(
          "the number must be one of History's column change, or empty");
    }
    return text.isEmpty() ? 0 : Long.parseLong(text);
  }

  /** The released command lines take " is not set" anywhere in this text for the key's state. */
  private static String explanationOf(KeyReport key) {
    return key.layersText()
        + key.readersText()
        + key.settingsText().replace(" is not set", " isn't set");
  }
}
