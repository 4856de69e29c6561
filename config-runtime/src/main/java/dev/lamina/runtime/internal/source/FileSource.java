package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.format.HoconIncludes;
import dev.lamina.runtime.internal.format.HoconParser;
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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** One config file. A change is told by content, since times and sizes can stay the same. */
final class FileSource implements Source {
  private final Path path;
  private final String name;
  private final String format;
  private final Formats formats;
  private byte[] lastContent = new byte[0];

  /** What each file that it includes has held. */
  private volatile Map<Path, byte[]> included = Map.of();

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
    if (!formats.isHocon(format)) {
      formats.parse(format, lastContent, out);
      return;
    }
    HoconIncludes includes = IncludedFiles.of(path, name, formats, Limits.FILE_BYTES, out);
    try {
      HoconParser.strictly(formats.decode(lastContent, out), includes, out);
    } finally {
      included = includes.contents();
    }
  }

  @Override
  public boolean changed() throws IOException {
    for (Map.Entry<Path, byte[]> file : included.entrySet()) {
      if (file.getKey().toFile().isFile()
          ? differs(file.getKey(), file.getValue())
          : file.getValue().length > 0) {
        return true;
      }
    }
    return differs(path, lastContent);
  }

  /** Compares piece by piece, so that polling a large file makes no garbage. */
  private static boolean differs(Path path, byte[] lastContent) throws IOException {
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
    List<Path> paths = new ArrayList<>(List.of(path));
    paths.addAll(included.keySet());
    return paths;
  }

  /** Uses a plain stream, because a channel takes direct memory, which the app may have used up. */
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
