package dev.lamina.jmx.fleet;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.override.FleetOverrides;
import dev.lamina.runtime.internal.text.SafeText;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One override of the fleet, as etcd has it.
 *
 * @param who the user who first set this value, and {@code since} when; an undo brings both back
 * @param end each member obeys it, whatever becomes of the lease
 * @param change the command that has written it
 * @param predecessor what it has replaced, without that one's own
 */
public record SharedOverride(
    String key,
    String value,
    String who,
    Instant since,
    @Nullable Instant end,
    FleetCommand change,
    @Nullable SharedOverride predecessor) {
  public SharedOverride {
    Stream.of(key, value, who, since, change).forEach(Objects::requireNonNull);
  }

  public boolean hasEnded() {
    return end != null && !end.isAfter(Instant.now());
  }

  public SharedOverride writtenBy(FleetCommand command, @Nullable SharedOverride replaced) {
    return new SharedOverride(
        key,
        value,
        who,
        since,
        end,
        command,
        replaced == null ? null : replaced.writtenBy(replaced.change, null));
  }

  /** Takes the revision at which it was written, which is its change's number. */
  public FleetOverrides.Wanted toWanted(long revision) {
    return new FleetOverrides.Wanted(
        Key.of(key), value, SafeText.brief(who), since, end, change.numbered(revision));
  }
}
