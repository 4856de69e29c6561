package dev.lamina.runtime;

import dev.lamina.Config;

/** A configuration that its owner has built, and closes when done with it. */
public interface LoadedConfig extends Config, AutoCloseable {
  /**
   * Reads all local sources now, and returns when the result is published or refused. Stores are
   * read on their own threads.
   */
  void reload();

  /** Stops watching. The last values can still be read. */
  @Override
  void close();
}
