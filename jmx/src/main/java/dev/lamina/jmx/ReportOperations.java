package dev.lamina.jmx;

import dev.lamina.jmx.MBeanDefinition.Operation;
import dev.lamina.jmx.MBeanDefinition.Parameter;
import dev.lamina.jmx.MBeanDefinition.ReadOnlyAttribute;
import dev.lamina.jmx.report.KeysReport;
import dev.lamina.jmx.report.KeysRequest;
import dev.lamina.jmx.report.ReportJson;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.override.ChangeRequest;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The {@code Reports} MBean: the requests and reports as JSON, for the command line, the tab and
 * scripts.
 */
final class ReportOperations {
  private ReportOperations() {}

  static MBeanDefinition bean(Engine engine, Loggers loggers) {
    Looks looks = new Looks(engine);
    Changes changes = new Changes(engine);
    return new MBeanDefinition(
        "Reports",
        "What the command line and the Lamina tab ask and get, as JSON. Secrets are masked.",
        List.of(
            new ReadOnlyAttribute(
                "Format", "The version of the JSON", int.class, () -> ReportJson.FORMAT),
            json("Status", "The report of the command status", () -> looks.status(true)),
            json(
                "Overview",
                "The same without the bindings, for polling",
                () -> looks.status(false)),
            json(
                "Keys",
                "The first 10,000 keys, with their layers, readers and defaults",
                () -> firstKeys(looks, engine)),
            json("History", "The report of the command history", looks::history),
            json("Loggers", "The app's loggers", () -> Looks.loggers(loggers))),
        List.of(
            new Operation(
                "keys",
                "Lists or explains keys, a page at a time",
                false,
                List.of(
                    new Parameter(
                        "request",
                        "JSON with key, scope, withReaders, withDefaults, salt and skip")),
                (caller, given) -> ReportJson.write(looks.page(keysRequest(given.get(0))))),
            new Operation(
                "change",
                "Makes a change of overrides, or tries it",
                true,
                List.of(
                    new Parameter(
                        "request",
                        "JSON with action, values, subject, duration, number, reason, dryRun and mustApply")),
                (caller, given) ->
                    ReportJson.write(changes.make(caller, changeRequest(given.get(0))))),
            new Operation(
                "reload",
                "Reads all sources now",
                true,
                List.of(new Parameter("reason", "Why, for the history; may be empty")),
                (caller, given) -> ReportJson.write(changes.reload(given.get(0))))));
  }

  private static ReadOnlyAttribute json(String name, String description, Supplier<Record> report) {
    return new ReadOnlyAttribute(
        name, description, String.class, () -> ReportJson.write(report.get()));
  }

  private static KeysReport firstKeys(Looks looks, Engine engine) {
    long version = engine.version();
    Looks.Selection keys = looks.firstKeysWithDefaults();
    return new KeysReport(
        keys.reports().limit(Table.MOST_ROWS).toList(),
        List.of(),
        List.of(),
        version,
        keys.nodes().size() > Table.MOST_ROWS,
        null,
        null);
  }

  static KeysRequest keysRequest(String json) {
    KeysRequest request = ReportJson.read(KeysRequest.class, json);
    requireAll("key, scope and salt", request.key(), request.scope(), request.salt());
    return request.skipping(Math.max(0, request.skip()));
  }

  static ChangeRequest changeRequest(String json) {
    ChangeRequest request = ReportJson.read(ChangeRequest.class, json);
    requireAll(
        "action, values, subject and reason",
        request.action(),
        request.values(),
        request.subject(),
        request.reason());
    request.values().forEach(one -> requireAll("key and value", one.key(), one.value()));
    return request;
  }

  private static void requireAll(String names, @Nullable Object... members) {
    if (Arrays.asList(members).contains(null)) {
      throw new IllegalArgumentException("in the request, none of " + names + " may be null");
    }
  }
}
