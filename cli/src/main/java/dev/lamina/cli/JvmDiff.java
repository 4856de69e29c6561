package dev.lamina.cli;

import dev.lamina.jmx.export.Columns;
import dev.lamina.jmx.report.KeysReport;
import dev.lamina.jmx.report.KeysRequest;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.LayerEntry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares the values of running JVMs. */
final class JvmDiff {
  /**
   * One JVM's key.
   *
   * @param digest equal for equal values; null for a secret that can't be compared
   */
  private record Held(KeyReport key, boolean isOfInterest, @Nullable String digest) {
    String shown() {
      return Objects.requireNonNullElse(key.value(), "[]");
    }

    boolean isMasked() {
      return shown().contains(Credentials.MASK);
    }
  }

  /** A new one each time, so that a digest is of no use outside this command. */
  private final String salt = UUID.randomUUID().toString();

  private final Jvms jvms;
  private final Map<String, Map<Key, Held>> byJvm = new LinkedHashMap<>();
  private final List<String> notes = new ArrayList<>();

  JvmDiff(Jvms jvms) {
    this.jvms = jvms;
  }

  /** Returns the answers of the JVMs, with nothing in them but their problems and failures. */
  List<JvmAnswer> ask() {
    List<String> limited = new CopyOnWriteArrayList<>();
    List<JvmAnswer> reached =
        jvms.ask(
            jvms.names(),
            name ->
                agent -> {
                  if (agent.isReadOnly() || agent.isOlder()) {
                    limited.add(name);
                  }
                  return JvmAnswer.empty(name);
                });
    boolean isFleet = jvms.members() != null;
    if (isFleet) {
      notes.add("Through etcd, neither secrets nor the JVMs' own properties are compared.");
    } else if (!limited.isEmpty()) {
      notes.add(
          "The JVMs' own properties are not compared, because of a read-only role or an older agent: "
              + limited.stream().sorted().collect(Collectors.joining(", ")));
    }
    KeysRequest request =
        new KeysRequest(
            "",
            limited.isEmpty() && !isFleet ? KeysRequest.Scope.ALL : KeysRequest.Scope.LISTED,
            false,
            false,
            isFleet ? "" : salt,
            0);
    Map<String, JvmAnswer> answers = new LinkedHashMap<>();
    reached.forEach(one -> answers.put(one.jvm(), one));
    List<String> names =
        reached.stream().filter(one -> one.error() == null).map(JvmAnswer::jvm).toList();
    for (JvmAnswer one :
        jvms.ask(names, name -> agent -> JvmAnswer.of(agent.keys(request), "", List.of()))) {
      List<Fault> problems = List.of();
      if (one.error() == null) {
        byJvm.put(one.jvm(), keysOf(one.report(KeysReport.class)));
        problems = one.report(KeysReport.class).problems();
      }
      answers.put(
          one.jvm(),
          new JvmAnswer(
              one.jvm(),
              List.of(),
              "",
              problems.stream().map(Fault::toString).toList(),
              one.error()));
    }
    return List.copyOf(answers.values());
  }

  private Map<Key, Held> keysOf(KeysReport report) {
    Map<Key, Held> keys = new HashMap<>();
    for (int i = 0; i < report.keys().size(); i++) {
      KeyReport key = report.keys().get(i);
      KeysReport.Mark mark = report.marks() == null ? null : report.marks().get(i);
      String shown = Objects.requireNonNullElse(key.value(), "[]");
      String digest =
          mark != null && !mark.digest().isEmpty()
              ? mark.digest()
              : mark == null && shown.contains(Credentials.MASK)
                  ? null
                  : KeysReport.Mark.digestOf(salt, Key.of(key.key()), shown);
      // Any two processes differ in variables that are meant for other programs, such as HOSTNAME.
      boolean isOfInterest =
          mark == null
              || mark.isListed()
              || !key.layers().get(0).source().startsWith(LayerEntry.VARIABLE);
      keys.put(Key.of(key.key()), new Held(key, isOfInterest, digest));
    }
    return keys;
  }

  /** Returns null unless two JVMs have answered. */
  @Nullable DiffReport compare() {
    if (byJvm.size() < 2) {
      return null;
    }
    List<DiffReport.Difference> differences = new ArrayList<>();
    List<String> notCompared = new ArrayList<>();
    for (Key key :
        byJvm.values().stream()
            .flatMap(keys -> keys.keySet().stream())
            .distinct()
            .sorted(Comparator.comparing(Key::canonical))
            .toList()) {
      List<Held> present =
          byJvm.values().stream().flatMap(keys -> Stream.ofNullable(keys.get(key))).toList();
      if (present.stream().noneMatch(Held::isOfInterest)) {
        continue;
      }
      List<DiffReport.Value> values = valuesOf(key, present);
      if (values.stream().anyMatch(value -> value.group() > 1)) {
        differences.add(new DiffReport.Difference(present.get(0).key.key(), values));
      } else if (present.stream().anyMatch(held -> held.digest == null)) {
        notCompared.add(present.get(0).key.key());
      }
    }
    return new DiffReport(List.copyOf(byJvm.keySet()), differences, notCompared, notes);
  }

  /** A key that is secret in one JVM is treated as secret in all. */
  private List<DiffReport.Value> valuesOf(Key key, List<Held> present) {
    boolean isSecret = present.stream().anyMatch(Held::isMasked);
    boolean hasDigests = present.stream().allMatch(held -> held.digest != null);
    Map<String, Integer> groups = new HashMap<>();
    List<DiffReport.Value> values = new ArrayList<>();
    byJvm.forEach(
        (jvm, keys) -> {
          Held held = keys.get(key);
          String shown =
              held == null ? null : isSecret && !held.isMasked() ? Credentials.MASK : held.shown();
          String identity = held == null ? "" : "=" + (hasDigests ? held.digest : shown);
          KeyReport.Word origin =
              held == null || held.key.layers().isEmpty() ? null : held.key.layers().get(0);
          values.add(
              new DiffReport.Value(
                  jvm,
                  shown,
                  origin == null ? "" : origin.source(),
                  origin == null ? 0 : origin.line(),
                  groups.computeIfAbsent(identity, any -> groups.size() + 1)));
        });
    return values;
  }

  /** JVMs with the same value from the same place share a row. */
  static String textOf(DiffReport report) {
    Columns table = new Columns("KEY", "JVM", "VALUE", "SOURCE");
    for (DiffReport.Difference difference : report.differences()) {
      Map<List<Object>, List<DiffReport.Value>> rows =
          difference.values().stream()
              .collect(
                  Collectors.groupingBy(
                      one -> List.of(one.group(), one.source(), one.line()),
                      LinkedHashMap::new,
                      Collectors.toList()));
      String key = difference.key();
      for (List<DiffReport.Value> same : rows.values()) {
        DiffReport.Value one = same.get(0);
        table.add(
            key,
            JvmNames.brief(same.stream().map(DiffReport.Value::side).toList()),
            one.shown()
                + (one.shown().contains(Credentials.MASK) ? " (secret " + one.group() + ")" : ""),
            Fault.place(one.source(), one.line()));
        key = "";
      }
    }
    List<String> lines =
        new ArrayList<>(
            List.of(
                report.differences().isEmpty() ? "No value is seen to differ." : table.toString()));
    if (!report.notCompared().isEmpty()) {
      lines.add(
          "It is not known whether these secrets differ: "
              + String.join(", ", report.notCompared()));
    }
    lines.addAll(report.notes());
    return String.join("\n", lines);
  }
}
