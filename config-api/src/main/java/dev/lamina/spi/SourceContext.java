package dev.lamina.spi;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** What Lamina offers to a source. */
public interface SourceContext {
  /** Returns the current value of a key in the local layers, such as a password for the store. */
  Optional<String> setting(String key);

  /**
   * Returns a setting that is a positive duration.
   *
   * @throws IllegalArgumentException with cause and remedy, if it is something else
   */
  Duration duration(String key, Duration fallback);

  /** Returns the name of the environment. */
  String environment();

  /** Returns the base of relative paths. */
  Path directory();

  /** Returns a loader that sees the {@code extensions} folder and the app's class path. */
  ClassLoader classLoader();

  /**
   * Decodes and parses content, and writes it at the given position. Placeholders are not expanded.
   *
   * @param format a file ending without the dot, such as {@code json}
   */
  void parse(String format, byte[] content, Entries out);
}
