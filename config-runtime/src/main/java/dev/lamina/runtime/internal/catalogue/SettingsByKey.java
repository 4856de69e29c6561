package dev.lamina.runtime.internal.catalogue;

import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.keys.Key;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The catalogue of some fields, by key. Each field is looked at once, and only when it is asked
 * for.
 */
public final class SettingsByKey {
  /** A field, and the way to its keys. */
  public record Listed(SettingField setting, Supplier<List<SettingReport>> reports) {}

  private final Function<@Nullable Key, List<Listed>> fields;
  private final Map<SettingField, Map<Key, List<SettingReport>>> known = new HashMap<>();

  /** Takes what gives the fields at or above a key, and for null all of them. */
  public SettingsByKey(Function<@Nullable Key, List<Listed>> fields) {
    this.fields = fields;
  }

  /** Returns what is said of a key, which may be a former one, by each field that has it. */
  public List<SettingReport> at(Key key) {
    return fields.apply(key).stream()
        .flatMap(field -> byKey(field).getOrDefault(key, List.of()).stream())
        .distinct()
        .toList();
  }

  /** Returns the keys at or below a section whose defaults are in force. */
  public List<Key> onTheirDefaults(Key section) {
    return fields.apply(null).stream()
        .flatMap(field -> byKey(field).values().stream().flatMap(List::stream))
        .filter(SettingReport::isDefaultInForce)
        .map(report -> Key.of(report.key()))
        .filter(key -> key.startsWith(section))
        .distinct()
        .toList();
  }

  private Map<Key, List<SettingReport>> byKey(Listed field) {
    return known.computeIfAbsent(
        field.setting,
        any -> {
          Map<Key, List<SettingReport>> byKey = new LinkedHashMap<>();
          for (SettingReport report : field.reports.get()) {
            Stream.concat(Stream.of(report.key()), report.formerKeys().stream())
                .forEach(
                    key ->
                        byKey.computeIfAbsent(Key.of(key), none -> new ArrayList<>()).add(report));
          }
          return byKey;
        });
  }
}
