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
  /** Its revision is the number of the change that has written it. */
  record Stored(SharedOverride override, long revision) {}

  private final Map<Key, Stored> byKey = new LinkedHashMap<>();
  private final Map<String, Long> revisionsByName = new HashMap<>();
  private final long revision;
  private long characters;

  StoredOverrides(Etcd.Contents contents, String prefix) {
    this.revision = contents.revision();
    for (Etcd.Entry entry : contents.entries()) {
      SharedOverride override =
          FleetKeys.parse(SharedOverride.class, entry.value(), FleetKeys.LARGEST_REQUEST);
      revisionsByName.put(entry.key().substring(prefix.length()), entry.revision());
      characters += entry.value().length();
      if (override != null) {
        byKey.put(Key.of(override.key()), new Stored(override, entry.revision()));
      }
    }
  }

  long revision() {
    return revision;
  }

  /** Also knows a value that is malformed, so that a change can replace it. */
  long revisionOf(Key key) {
    return revisionsByName.getOrDefault(key.canonical(), Etcd.NONE);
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
