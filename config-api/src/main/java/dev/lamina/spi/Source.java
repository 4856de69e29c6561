package dev.lamina.spi;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Supplies one layer. Lamina calls {@link #read} at start and whenever the source may have changed,
 * never from two threads at once. It keeps the last good values when a read fails, and a read that
 * gives the same entries is no change.
 */
public interface Source extends Closeable {
  /** Returns the name for origins and messages. It must hold no credentials. */
  String name();

  /**
   * Writes all current entries.
   *
   * @throws java.nio.file.NoSuchFileException if the source does not exist, which an optional one
   *     may
   * @throws IOException with cause and remedy, if it can't be read now
   */
  void read(Entries out) throws IOException;

  /** Says cheaply whether a read could give something other than the last successful one. */
  default boolean changed() throws IOException {
    return true;
  }

  /** Returns how often to look for changes, if the source is to be polled. */
  default Optional<Duration> pollInterval() {
    return Optional.empty();
  }

  /** Returns the files and folders that Lamina is to watch for this source. */
  default List<Path> paths() {
    return List.of();
  }

  /**
   * Starts to report changes, and returns at once. Lamina calls this once, after the first attempt
   * to read, unless watching is off.
   *
   * @param changed to be run, on any thread, whenever the source should be read again
   */
  default void watch(Runnable changed) {}

  /**
   * Says whether reading can be slow or fail for a while. Such a source gets a thread of its own, a
   * deadline at start, retries, and a cache in the {@code state} folder.
   */
  default boolean remote() {
    return false;
  }

  /** Ends watching and frees what the source holds. It may be called during a read. */
  @Override
  default void close() {}
}
