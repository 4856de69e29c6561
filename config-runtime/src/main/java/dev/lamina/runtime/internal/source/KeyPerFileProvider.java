package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import dev.lamina.spi.SourceProvider;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** {@code dir:} and {@code secrets:}: a folder in which each file is one key. */
final class KeyPerFileProvider implements SourceProvider {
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

  private static String variableName(FolderContent.Item file) {
    return file.path().replace("/", "__");
  }

  private static String canonicalKey(FolderContent.Item file) {
    return Key.of(variableName(file).replace("__", ":")).canonical();
  }

  private final class Folder implements Source {
    private final String name;
    private final Path folder;
    private final boolean isSecret;
    private volatile List<String> subfolders = List.of();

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
      List<Path> paths = new ArrayList<>(List.of(folder));
      for (String subfolder : subfolders) {
        try {
          paths.add(folder.resolve(subfolder));
        } catch (InvalidPathException e) {
          // The locale can't spell its name. Polling still finds its changes.
        }
      }
      return paths;
    }

    @Override
    public void read(Entries root) throws IOException {
      FolderContent content = FolderContent.of(folder);
      subfolders = content.subfolders();
      Map<String, Integer> leastDepths = new HashMap<>();
      for (FolderContent.Item file : content.files()) {
        String key = canonicalKey(file);
        leastDepths.put(key, Math.min(file.depth(), leastDepths.getOrDefault(key, file.depth())));
      }
      for (FolderContent.Item file : content.files()) {
        // Of redis__password and redis/password, the flat one wins.
        if (file.depth() == leastDepths.getOrDefault(canonicalKey(file), 0)) {
          write(file, root.from(name + (name.endsWith("/") ? "" : "/") + file.path()));
        }
      }
    }

    private void write(FolderContent.Item file, Entries out) {
      byte[] bytes = file.bytes();
      if (bytes == null || isBinary(bytes)) {
        String cause = bytes == null ? "may not be read" : "is not text";
        out.warn(0, cause + " and is left out; start its name with ignore. to silence this");
        return;
      }
      String text = formats.decode(bytes, out);
      int lineBreak = text.endsWith("\r\n") ? 2 : text.endsWith("\n") ? 1 : 0;
      (isSecret ? out.secret() : out)
          .variable(variableName(file), 0)
          .value(text.substring(0, text.length() - lineBreak), 0);
    }
  }
}
