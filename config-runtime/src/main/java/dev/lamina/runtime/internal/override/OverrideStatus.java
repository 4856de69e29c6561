package dev.lamina.runtime.internal.override;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One row of the {@code Overrides} attribute.
 *
 * @param value masked; {@code []} starts a list, and {@code (removed)} takes the key away
 * @param expiresIn zero if it is overdue, because its removal would expose an invalid value
 */
public record OverrideStatus(
    String key,
    String value,
    String who,
    String from,
    Instant time,
    @Nullable Duration expiresIn,
    boolean isPersisted) {}
