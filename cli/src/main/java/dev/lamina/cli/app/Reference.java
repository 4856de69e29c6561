package dev.lamina.cli.app;

import dev.lamina.runtime.internal.catalogue.Catalogue;
import dev.lamina.runtime.internal.catalogue.SettingReport;
import dev.lamina.runtime.internal.check.App;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The reference of an app's settings, for those who run it. */
public final class Reference {
  private final List<SettingReport> settings = new ArrayList<>();
  private final Set<String> boundOnce = new HashSet<>();

  public Reference(App app) throws IOException {
    Snapshot packaged = PackagedFiles.of(app);
    for (App.Declared setting : app.settings()) {
      List<SettingReport> reports = Catalogue.reference(setting.field(), packaged);
      settings.addAll(reports);
      if (!setting.isLive()) {
        reports.forEach(report -> boundOnce.add(report.field()));
      }
    }
  }

  public List<SettingReport> settings() {
    return settings;
  }

  /** Returns a table for each top-level section, after one for the keys that stand alone. */
  public String markdown() {
    Map<String, List<SettingReport>> byTopLevel = new TreeMap<>();
    settings.forEach(
        one ->
            byTopLevel
                .computeIfAbsent(topLevelOf(one).canonical(), any -> new ArrayList<>())
                .add(one));
    StringBuilder text = new StringBuilder("# Settings");
    Map<Boolean, List<List<SettingReport>>> areSections =
        byTopLevel.values().stream()
            .collect(
                Collectors.partitioningBy(
                    group -> group.stream().anyMatch(one -> Key.of(one.key()).depth() > 1)));
    text.append(
        table(areSections.getOrDefault(false, List.of()).stream().flatMap(List::stream).toList()));
    for (List<SettingReport> section : areSections.getOrDefault(true, List.of())) {
      text.append("\n\n## ")
          .append(prose(topLevelOf(section.get(0)).toString()))
          .append(table(section));
    }
    return text.toString();
  }

  private static Key topLevelOf(SettingReport setting) {
    return Key.of(setting.key()).prefix(1);
  }

  /** Two fields that say the same of a key get one row. */
  private String table(List<SettingReport> rows) {
    return rows.isEmpty()
        ? ""
        : rows.stream()
            .map(this::row)
            .distinct()
            .collect(
                Collectors.joining(
                    "\n", "\n\n| Key | Type | Default | Description |\n|---|---|---|---|\n", ""));
  }

  private String row(SettingReport setting) {
    String value = setting.defaultValue();
    List<String> sentences = new ArrayList<>();
    if (!setting.description().isEmpty()) {
      sentences.add(prose(setting.description()).replaceFirst("(?<![.!?:])$", "."));
    }
    if (setting.isSecret()) {
      sentences.add("Secret.");
    }
    if (boundOnce.contains(setting.field())) {
      sentences.add("A change needs a restart.");
    }
    setting.formerKeys().forEach(former -> sentences.add("Formerly " + code(former) + "."));
    String fallback =
        setting.whenUnset() == SettingReport.WhenUnset.SECTION
            ? ""
            : value == null || value.isEmpty() ? setting.defaultText() : code(value);
    return "| "
        + String.join(
            " | ",
            code(setting.key()),
            prose(setting.typeText()),
            fallback,
            String.join(" ", sentences))
        + " |";
  }

  private static String prose(String text) {
    return SafeText.line(text.replaceAll("\\s+", " ")).replaceAll("[\\\\|*_<\\[]", "\\\\$0");
  }

  private static String code(String text) {
    String fence = "`";
    while (text.contains(fence)) {
      fence += "`";
    }
    String gap = fence.length() > 1 ? " " : "";
    return fence + gap + SafeText.line(text).replace("|", "\\|") + gap + fence;
  }
}
