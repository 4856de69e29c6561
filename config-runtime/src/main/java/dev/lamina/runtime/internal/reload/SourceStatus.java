package dev.lamina.runtime.internal.reload;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of the {@code Sources} attribute.
 *
 * @param state {@code ok}, {@code refused}, {@code broken}, {@code missing}, {@code down} or {@code
 *     cached}
 * @param keys how many entries of it are in effect or shadowed
 * @param lastError the latest, even if it has been mended since; or empty text
 * @param note what there is to say of an observed source, whose states are {@code observed}, {@code
 *     changed on disk}, {@code not understood}, {@code too large} and {@code missing}
 * @param changedKeys the keys of an observed file that are different on disk now
 */
public record SourceStatus(
    String name,
    String state,
    int keys,
    @Nullable Instant lastSuccess,
    String lastError,
    String note,
    List<String> changedKeys) {
  /** Makes the row of a source of which no key is known to be different on disk. */
  public SourceStatus(
      String name,
      String state,
      int keys,
      @Nullable Instant lastSuccess,
      String lastError,
      String note) {
    this(name, state, keys, lastSuccess, lastError, note, List.of());
  }

  /** Returns the row of something of the app's that Lamina can't read. */
  public static SourceStatus notUnderstood(String name, String why) {
    return new SourceStatus(name, "not understood", 0, null, "", why);
  }
}
