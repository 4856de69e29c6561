package dev.lamina.jmx.fleet;

import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.override.FleetOverrides;
import dev.lamina.runtime.internal.text.SafeText;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One command that changes the fleet's overrides.
 *
 * @param who as the command claims
 * @param keyCount how many overrides it writes or removes
 * @param undoes the number of the change that it takes back, or 0
 */
public record FleetCommand(
    ChangeRequest.Action action,
    String who,
    String reason,
    @Nullable Duration duration,
    Instant time,
    int keyCount,
    long undoes) {
  public FleetCommand {
    Stream.of(action, who, reason, time).forEach(Objects::requireNonNull);
  }

  FleetOverrides.Change numbered(long revision) {
    return new FleetOverrides.Change(
        revision,
        action.toString(),
        SafeText.brief(who),
        SafeText.brief(reason),
        duration,
        time,
        undoes);
  }
}
