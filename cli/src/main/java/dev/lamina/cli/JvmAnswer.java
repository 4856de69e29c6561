package dev.lamina.cli;

import dev.lamina.jmx.report.Failure;
import dev.lamina.jmx.report.StatusReport;
import dev.lamina.runtime.internal.text.Fault;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one JVM has to say to a command.
 *
 * @param jvm its pid or address
 * @param reports their members go into its JSON
 * @param text what they come to for people
 * @param warnings lines for stderr
 */
record JvmAnswer(
    String jvm, List<Record> reports, String text, List<String> warnings, @Nullable Failure error) {
  static JvmAnswer of(Record report) {
    return of(report, report.toString(), List.of());
  }

  static JvmAnswer of(Record report, String text, List<Fault> problems) {
    return new JvmAnswer(
        "", List.of(report), text, problems.stream().map(Fault::toString).toList(), null);
  }

  /** Returns an answer that fails if the JVM is not healthy. */
  static JvmAnswer withHealth(List<Record> reports, String text, StatusReport status) {
    String errors =
        status.problems().stream()
            .filter(one -> !one.isWarning())
            .map(Fault::toString)
            .collect(Collectors.joining("\n"));
    return new JvmAnswer(
        "",
        reports,
        text,
        status.problems().stream().map(Fault::toString).toList(),
        status.isHealthy()
            ? null
            : new Failure(Failure.Kind.UNHEALTHY, errors.isEmpty() ? "it is not healthy" : errors));
  }

  /** Returns the answer of a JVM that agrees, and has nothing to tell. */
  static JvmAnswer empty(String jvm) {
    return new JvmAnswer(jvm, List.of(), "", List.of(), null);
  }

  /** Returns the answer of a JVM whose change was taken back, because of another JVM. */
  static JvmAnswer undone(String jvm, String cause) {
    return failed(
        jvm,
        new Failure(
            Failure.Kind.UNDONE,
            "changed and undone again, since " + cause + "; all is as it was"));
  }

  static JvmAnswer failed(String jvm, Failure failure) {
    return new JvmAnswer(jvm, List.of(), "", List.of(), failure);
  }

  JvmAnswer from(String name) {
    return new JvmAnswer(name, reports, text, warnings, error);
  }

  JvmAnswer failing(@Nullable Failure failure) {
    return new JvmAnswer(jvm, reports, text, warnings, failure);
  }

  JvmAnswer warning(String line) {
    return new JvmAnswer(
        jvm, reports, text, Stream.concat(warnings.stream(), Stream.of(line)).toList(), error);
  }

  /** Returns its first report. There must be one of that type. */
  <R extends Record> R report(Class<R> type) {
    return type.cast(reports.get(0));
  }

  /** A failure that comes with a text, such as a key that is not set, is plain from that. */
  List<String> errorLines() {
    return error == null || (!text.isEmpty() && error.kind() != Failure.Kind.NOT_UNDONE)
        ? List.of()
        : error.message().lines().toList();
  }
}
