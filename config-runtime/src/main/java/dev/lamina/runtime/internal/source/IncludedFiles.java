package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.format.HoconIncludes;
import dev.lamina.spi.Entries;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Reads the files that HOCON includes. */
public final class IncludedFiles {
  private IncludedFiles() {}

  /** Takes null for a text that is no file on disk. */
  public static HoconIncludes of(
      @Nullable Path file, String name, Formats formats, long mostBytes, Entries errors) {
    return new HoconIncludes(file, name, IncludedFiles::read, formats, mostBytes, errors);
  }

  private static byte @Nullable [] read(Path file, int mostBytes) throws IOException {
    if (!Files.isRegularFile(file)) {
      return null;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(mostBytes);
    }
  }
}
