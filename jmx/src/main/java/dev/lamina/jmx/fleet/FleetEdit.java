package dev.lamina.jmx.fleet;

import dev.lamina.runtime.internal.keys.Key;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** What one command writes and removes. */
public record FleetEdit(
    FleetCommand command, List<SharedOverride> written, List<String> removed, boolean mustApply) {
  public FleetEdit {
    Stream.of(command, written, removed).forEach(Objects::requireNonNull);
  }

  public List<Key> keys() {
    return Stream.concat(written.stream().map(SharedOverride::key), removed.stream())
        .map(Key::of)
        .toList();
  }
}
