package dev.lamina.runtime.internal.override;

import dev.lamina.runtime.internal.keys.Key;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All overrides at one moment. */
record OverrideSets(OverrideSet runtime, OverrideSet persisted) {
  /** The overrides of one key. */
  record OfKey(@Nullable OverrideEntry runtime, @Nullable OverrideEntry persisted) {}

  /** What a change has made of one key's overrides. */
  record Swap(Key key, OfKey before, OfKey after) {}

  OfKey get(Key key) {
    return new OfKey(runtime.get(key), persisted.get(key));
  }

  /** Touches no other key, not even the items of a list. */
  OverrideSets with(Key key, OfKey overrides) {
    return new OverrideSets(
        runtime.replacing(key, overrides.runtime), persisted.replacing(key, overrides.persisted));
  }

  int size() {
    return runtime.size() + persisted.size();
  }

  /** Returns what differs in a later version, at or below some keys. */
  List<Swap> swapsTo(OverrideSets next, List<Key> sections) {
    Set<Key> keys = new LinkedHashSet<>();
    for (Key section : sections) {
      Stream.of(next.runtime, next.persisted, runtime, persisted)
          .forEach(set -> keys.addAll(set.keysAtOrBelow(section)));
    }
    return keys.stream()
        .map(key -> new Swap(key, get(key), next.get(key)))
        .filter(swap -> !swap.before.equals(swap.after))
        .toList();
  }
}
