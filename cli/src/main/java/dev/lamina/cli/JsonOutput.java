package dev.lamina.cli;

import dev.lamina.jmx.report.Failure;
import dev.lamina.jmx.report.ReportJson;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The one object that {@code --json} prints. Commands add to it, and it is printed as they end. */
final class JsonOutput {
  static final String FLAG = "--json";

  private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

  void add(Record report) {
    members.putAll(ReportJson.membersOf(report));
  }

  void put(String name, Object value) {
    members.put(name, value);
  }

  void fail(Failure failure) {
    members.put("error", failure);
  }

  void putJvms(List<JvmAnswer> answers) {
    List<Object> jvms = new ArrayList<>();
    for (JvmAnswer answer : answers) {
      Map<String, @Nullable Object> entry = new LinkedHashMap<>();
      entry.put("jvm", answer.jvm());
      entry.put("ok", answer.error() == null);
      answer.reports().forEach(report -> entry.putAll(ReportJson.membersOf(report)));
      if (answer.error() != null) {
        entry.put("error", answer.error());
      }
      jvms.add(entry);
    }
    members.put("jvms", jvms);
  }

  void print(int status, PrintWriter out) {
    Map<String, @Nullable Object> all = new LinkedHashMap<>();
    all.put("format", ReportJson.FORMAT);
    all.put("ok", status == Subcommand.OK);
    all.putAll(members);
    ReportJson.writeIndented(all)
        .lines()
        .forEach(line -> out.append(line).append(System.lineSeparator()));
    out.flush();
  }
}
