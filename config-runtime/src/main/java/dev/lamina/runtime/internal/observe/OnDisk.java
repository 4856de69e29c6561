package dev.lamina.runtime.internal.observe;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The way to learn what a restart would read from a source.
 *
 * @param path a file that is shown as the app has loaded it, so that its plain text is not added
 * @param size in bytes
 * @param loaded gives the values that the app has, as written
 * @param now gives those on disk. It throws if they are gone or can't be parsed
 */
public record OnDisk(
    @Nullable Path path,
    long size,
    Supplier<Map<String, String>> loaded,
    Callable<Map<String, String>> now) {
  public static OnDisk of(
      Path file, Supplier<Map<String, String>> loaded, Callable<Map<String, String>> now) {
    return new OnDisk(
        file,
        file.toFile().length(),
        loaded,
        () -> {
          // Anything but a regular file, such as a pipe, could block.
          if (!Files.isRegularFile(file)) {
            throw new NoSuchFileException(file.toString());
          }
          return now.call();
        });
  }

  /**
   * A small YAML file can stand for millions of keys, which a framework's own parser would all
   * make.
   */
  boolean isTooLarge() {
    return size > LookBudget.bytes()
        || (path != null && path.toString().matches(".*\\.ya?ml") && AppFile.isYamlTooLarge(path));
  }

  /** Returns what all names of one file have in common. */
  public static Path realPathOf(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException missing) {
      return file.toAbsolutePath().normalize();
    }
  }
}
