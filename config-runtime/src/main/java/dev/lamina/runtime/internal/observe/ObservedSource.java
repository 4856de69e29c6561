package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.reload.SourceStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Configuration that the app loads itself. Operators see it, and nothing else does. It is called on
 * their threads, and must change nothing in the app. If it throws, it is listed as not understood.
 */
public interface ObservedSource {
  /** Of two that have a key, the earlier gives its value. */
  enum Rank {
    /** It may have Lamina's own sources, and so decides the order of all layers. */
    SPRING,
    FRAMEWORK,
    /** It leaves out the files that a framework shows. */
    FILES,
    JVM
  }

  default Rank rank() {
    return Rank.FRAMEWORK;
  }

  /** Says where it looks, as in "Spring's Environment". */
  String description();

  /**
   * Returns a number that differs whenever {@link #read} would give something else. It is cheap.
   */
  long version();

  /** Returns the app's configurations, the main one first. */
  List<AppConfig> read(Look look);

  /**
   * Returns who reads its keys, for one answer. Null says that this is not known, and that no
   * override reaches them.
   */
  default @Nullable KeyReaders readers() {
    return null;
  }

  /** Returns rows of {@code Sources} beyond those of its sources. */
  default List<SourceStatus> remarks() {
    return List.of();
  }

  /**
   * Names what it shows without knowing, though it has readers, which keys of it the app has read.
   */
  default List<String> placesWithUnknownReads() {
    return List.of();
  }
}
