package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import dev.lamina.spi.SourceProvider;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** {@code dir:} and {@code secrets:}: a folder in which each file is one key. */
final class KeyPerFileProvider implements SourceProvider {
  private static final String SNAPSHOT_LINK = "..data";

  private final Formats formats;

  KeyPerFileProvider(Formats formats) {
    this.formats = formats;
  }

  @Override
  public List<String> schemes() {
    return List.of("dir", "secrets");
  }

  @Override
  public Source open(String location, SourceContext context) {
    String path = location.substring(location.indexOf(':') + 1);
    if (path.isEmpty()) {
      throw new IllegalArgumentException("names no folder; write secrets:/run/secrets");
    }
    boolean isSecret = location.regionMatches(true, 0, "secrets", 0, 7);
    return new Folder(location, context.directory().resolve(path), isSecret);
  }

  /**
   * A mounted secret often has a key store beside its texts. UTF-16 has zeros too, after its mark.
   */
  private static boolean isBinary(byte[] content) {
    int mark = content.length < 2 ? 0 : (content[0] & 0xff) << 8 | (content[1] & 0xff);
    for (int i = 0; i < content.length && mark != 0xFFFE && mark != 0xFEFF; i++) {
      if (content[i] == 0) {
        return true;
      }
    }
    return false;
  }

  private final class Folder implements Source {
    private final String name;
    private final Path folder;
    private final boolean isSecret;

    Folder(String name, Path folder, boolean isSecret) {
      this.name = name;
      this.folder = folder;
      this.isSecret = isSecret;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public List<Path> paths() {
      return List.of(folder);
    }

    @Override
    public void read(Entries root) throws IOException {
      for (Map.Entry<String, byte[]> file : consistentContent().entrySet()) {
        Entries out = root.from(name + (name.endsWith("/") ? "" : "/") + file.getKey());
        if (isBinary(file.getValue())) {
          out.warn(0, "is not text and is left out; start its name with ignore. to silence this");
          continue;
        }
        String text = formats.decode(file.getValue(), out);
        int lineBreak = text.endsWith("\r\n") ? 2 : text.endsWith("\n") ? 1 : 0;
        (isSecret ? out.secret() : out)
            .variable(file.getKey(), 0)
            .value(text.substring(0, text.length() - lineBreak), 0);
      }
    }

    /** Kubernetes swaps all files at once, by moving one link. Reading must not straddle that. */
    private Map<String, byte[]> consistentContent() throws IOException {
      for (int attempt = 0; attempt < 10; attempt++) {
        Path version = currentVersion();
        try {
          Map<String, byte[]> content = content(version);
          if (version.equals(currentVersion())) {
            return content;
          }
        } catch (NoSuchFileException gone) {
          if (!Files.exists(folder)) {
            throw gone;
          }
        } catch (NotDirectoryException e) {
          throw new IOException("is not a folder; name one, or leave out the prefix", e);
        }
      }
      throw new IOException("kept changing while it was read; it will be read again");
    }

    private Path currentVersion() throws IOException {
      Path link = folder.resolve(SNAPSHOT_LINK);
      try {
        return Files.isDirectory(link) ? link.toRealPath() : folder.toRealPath();
      } catch (NoSuchFileException swapped) {
        return folder;
      }
    }

    private Map<String, byte[]> content(Path version) throws IOException {
      Map<String, byte[]> content = new TreeMap<>();
      long total = 0;
      for (Path listed : version.equals(folder) ? List.of(folder) : List.of(version, folder)) {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(listed)) {
          for (Path file : files) {
            String fileName = file.getFileName().toString();
            if (!fileName.startsWith(".")
                && !fileName.startsWith("ignore.")
                && !content.containsKey(fileName)
                && Files.isRegularFile(file)) {
              try (InputStream in = FileSource.open(file)) {
                byte[] bytes = FileSource.readLimited(in);
                content.put(fileName, bytes);
                total += bytes.length;
              }
            }
            if (total > 64 << 20) {
              throw new IOException("holds more than the limit of 64 MiB; is it the right folder?");
            }
          }
        }
      }
      return content;
    }
  }
}
