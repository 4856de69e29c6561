package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.reload.SourceStatus;
import java.util.List;

/**
 * Configuration that the app loads itself. Operators see it, and nothing else does. It is called on
 * their threads, and must change nothing in the app. If it throws, it is listed as not understood.
 */
public interface ObservedSource {
  /** Says where it looks, as in "Spring's Environment". */
  String description();

  /**
   * Returns a number that differs whenever {@link #addTo} would add something else. It is cheap.
   */
  long version();

  void addTo(ObservedTree tree);

  /** Returns who reads its keys. That serves one answer, and may keep what it finds out for it. */
  KeyReaders readers();

  /** Returns its rows of {@code Sources}, lowest first. It may read files to compare them. */
  List<SourceStatus> statuses();

  /** Names what it shows without knowing which keys of it the app has read. */
  List<String> placesWithUnknownReads();
}
