package dev.lamina.cli.fleet;

import dev.lamina.jmx.fleet.FleetKeys;
import dev.lamina.jmx.fleet.SharedOverride;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.store.etcd.Etcd;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fleet's overrides at one revision of etcd. */
public final class StoredOverrides {
  /** Its name is its key in etcd, and its revision the number of the change that has written it. */
  record Stored(SharedOverride override, String name, long revision) {}

  private final Map<Key, Stored> byKey = new LinkedHashMap<>();
  private final Map<String, Long> revisionsByName = new HashMap<>();
  private final FleetKeys keys;
  private final long revision;
  private long characters;

  StoredOverrides(Etcd.Contents contents, FleetKeys keys) {
    this.keys = keys;
    this.revision = contents.revision();
    for (Etcd.Entry entry : contents.entries()) {
      SharedOverride override =
          FleetKeys.parse(SharedOverride.class, entry.value(), FleetKeys.LARGEST_REQUEST);
      revisionsByName.put(entry.key(), entry.revision());
      characters += entry.value().length();
      if (override != null && entry.key().equals(keys.override(Key.of(override.key())))) {
        byKey.put(Key.of(override.key()), new Stored(override, entry.key(), entry.revision()));
      }
    }
  }

  long revision() {
    return revision;
  }

  /**
   * Returns the key in etcd that has its override, which may have been spelled with other brackets.
   */
  String nameOf(Key key) {
    Stored stored = byKey.get(key);
    return stored == null ? keys.override(key) : stored.name;
  }

  /** Also knows a value that is malformed, so that a change can replace it. */
  long revisionOf(Key key) {
    return revisionsByName.getOrDefault(nameOf(key), Etcd.NONE);
  }

  /** Returns an override that has not ended, or null. */
  @Nullable SharedOverride inEffect(Key key) {
    Stored stored = byKey.get(key);
    return stored == null || stored.override.hasEnded() ? null : stored.override;
  }

  Collection<Stored> all() {
    return byKey.values();
  }

  List<SharedOverride> writtenAt(long number) {
    return all().stream().filter(one -> one.revision == number).map(Stored::override).toList();
  }

  long characters() {
    return characters;
  }
}
