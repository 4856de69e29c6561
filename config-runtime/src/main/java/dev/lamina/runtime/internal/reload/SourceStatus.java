package dev.lamina.runtime.internal.reload;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One row of the {@code Sources} attribute.
 *
 * @param state {@code ok}, {@code refused}, {@code broken}, {@code missing}, {@code down} or {@code
 *     cached}
 * @param keys how many entries of it are in effect or shadowed
 * @param lastError the latest, even if it has been mended since; or empty text
 * @param note what there is to say of an observed source, whose states are {@code observed}, {@code
 *     changed on disk}, {@code not understood} and {@code missing}
 */
public record SourceStatus(
    String name,
    String state,
    int keys,
    @Nullable Instant lastSuccess,
    String lastError,
    String note) {}
