package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;

/** One config file. A change is told by content, since times and sizes can stay the same. */
final class FileSource implements Source {
  private final Path path;
  private final String name;
  private final String format;
  private final Formats formats;
  private byte[] lastContent = new byte[0];

  FileSource(Path path, String name, String format, Formats formats) {
    this.path = path;
    this.name = name;
    this.format = format;
    this.formats = formats;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void read(Entries out) throws IOException {
    try (InputStream in = open(path)) {
      lastContent = readLimited(in);
    }
    formats.parse(format, lastContent, out);
  }

  /** Compares piece by piece, so that polling a large file makes no garbage. */
  @Override
  public boolean changed() throws IOException {
    try (InputStream in = open(path)) {
      byte[] piece = new byte[Math.min(8192, lastContent.length + 1)];
      int at = 0;
      for (int count; at <= Limits.FILE_BYTES && (count = in.read(piece)) >= 0; at += count) {
        int end = Math.min(at + count, lastContent.length);
        int compared = end > Limits.FILE_BYTES ? end - at : count;
        if (!Arrays.equals(piece, 0, compared, lastContent, at, end)) {
          return true;
        }
      }
      return at < lastContent.length;
    }
  }

  @Override
  public List<Path> paths() {
    return List.of(path);
  }

  /** Uses a plain stream, because the channel classes are not yet loaded before main. */
  static InputStream open(Path path) throws IOException {
    File file = path.toFile();
    if (!file.isFile()) {
      // This throws the precise cause, and keeps a named pipe from blocking the loop.
      if (!file.exists() && !file.getAbsoluteFile().getParentFile().isDirectory()) {
        throw new NoSuchFileException(path.toString());
      }
      BasicFileAttributes kind = Files.readAttributes(path, BasicFileAttributes.class);
      if (kind.isRegularFile()) {
        // It has just appeared, or has a name that only Path can spell in this locale.
        return Files.newInputStream(path);
      }
      throw new IOException(
          kind.isDirectory()
              ? "is a folder; write dir: before it, or name a file"
              : "is not a regular file");
    }
    try {
      return new FileInputStream(file);
    } catch (FileNotFoundException e) {
      throw file.exists()
          ? new AccessDeniedException(path.toString())
          : new NoSuchFileException(path.toString());
    }
  }

  /** Reads at most one byte more than a file may have. */
  static byte[] readLimited(InputStream in) throws IOException {
    return in.readNBytes(Limits.FILE_BYTES + 1);
  }
}
