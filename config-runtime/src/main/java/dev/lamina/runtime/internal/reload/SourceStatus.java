package dev.lamina.runtime.internal.reload;

import dev.lamina.runtime.internal.text.SafeText;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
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

  /** Returns the row of a file of the app's, of which these keys are different on disk now. */
  public static SourceStatus changedOnDisk(
      String name, int keys, @Nullable Instant readAt, Collection<String> differing) {
    int most = 20;
    String names =
        differing.stream().limit(most).map(SafeText::brief).collect(Collectors.joining(", "));
    String more = differing.size() > most ? " and " + (differing.size() - most) + " more" : "";
    String note = "a restart changes " + names + more;
    return new SourceStatus(
        name, "changed on disk", keys, readAt, "", note, List.copyOf(differing));
  }
}
