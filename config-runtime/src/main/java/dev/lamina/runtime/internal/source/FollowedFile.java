package dev.lamina.runtime.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A file that the app's framework loads, and whose edits are to reach it. Lamina watches it as its
 * own files, but only carries its bytes to the framework's adapter, which knows how to read them.
 */
public final class FollowedFile implements Source {
  private final Path path;
  private final String name;
  private byte[] lastContent = new byte[0];

  public FollowedFile(Path path, String name) {
    this.path = path;
    this.name = name;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void read(Entries out) throws IOException {
    lastContent = content();
    if (lastContent.length > Limits.FILE_BYTES) {
      throw out.error(0, "is larger than the limit of 16 MiB; make it smaller");
    } else if (lastContent.length > 0) {
      out.secret().put("content", new String(lastContent, ISO_8859_1));
    }
  }

  @Override
  public boolean changed() throws IOException {
    return !Arrays.equals(content(), lastContent);
  }

  private byte[] content() throws IOException {
    try (InputStream in = FileSource.open(path)) {
      return FileSource.readLimited(in);
    }
  }

  @Override
  public List<Path> paths() {
    return List.of(path);
  }

  /** Returns the version of this file in a snapshot, or null before it has been read. */
  public @Nullable Layer versionIn(Snapshot snapshot) {
    for (Layer layer : snapshot.followed()) {
      if (layer.name().equals(name)) {
        return layer;
      }
    }
    return null;
  }

  public static byte[] contentOf(Layer version) {
    List<LayerEntry> entries = version.entries();
    return entries.isEmpty()
        ? new byte[0]
        : Objects.requireNonNull(entries.get(0).value()).getBytes(ISO_8859_1);
  }
}
