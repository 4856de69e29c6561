package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.format.HoconParser;
import dev.lamina.spi.Entries;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The files that a framework has loaded, in that order. It keeps nothing else of the app's. */
public final class AppFiles {
  private static final int MOST = 200;

  private final Formats formats = new Formats(null, List.of());
  private final Map<String, AppFile> byAddress = new LinkedHashMap<>();
  private final Map<String, Long> modified = new HashMap<>();

  /**
   * Notes a file, unless it is known. It is quick enough for a hook. Returns null for one that
   * would have to be fetched from a server, or that is one too many.
   *
   * @param resource its name on the class path, or null
   */
  public synchronized @Nullable AppFile note(URL url, @Nullable String resource, String format) {
    String address = url.toString();
    if (!byAddress.containsKey(address)
        && byAddress.size() < MOST
        && address.matches("(jar:)?(file|nested|vfs):.*")) {
      Path path = pathOf(url);
      AppFile file =
          new AppFile(
              nameOf(address, path, resource),
              path,
              url,
              (content, out) -> parse(format, content, out));
      file.keep(
          byAddress.values().stream().mapToLong(AppFile::size).sum() + file.size()
              <= LookBudget.bytes());
      byAddress.put(address, file);
      modified.put(address, path == null ? 0 : path.toFile().lastModified());
    }
    return byAddress.get(address);
  }

  /**
   * As {@link #note}, but an edited file is noted anew, for a framework that uses only its latest
   * reading.
   */
  public synchronized @Nullable AppFile noteLatest(
      URL url, @Nullable String resource, String format) {
    AppFile known = byAddress.get(url.toString());
    Path path = known == null ? null : known.path();
    if (path != null && path.toFile().lastModified() != modified.getOrDefault(url.toString(), 0L)) {
      byAddress.remove(url.toString());
    }
    return note(url, resource, format);
  }

  public synchronized List<AppFile> all() {
    return List.copyOf(byAddress.values());
  }

  private @Nullable String parse(String format, byte[] content, Entries out) {
    if (format.equals("hocon")) {
      HoconParser.asWritten(formats.decode(content, out), out);
    } else {
      formats.parse(format, content, out);
    }
    return null;
  }

  /** Returns null for a file inside a jar. */
  public static @Nullable Path pathOf(URL url) {
    try {
      return url.getProtocol().equals("file") ? Path.of(url.toURI()) : null;
    } catch (URISyntaxException | IllegalArgumentException relativeOrUnescaped) {
      return Path.of(url.getPath());
    }
  }

  private static String nameOf(String address, @Nullable Path path, @Nullable String resource) {
    if (path == null) {
      int entry = address.lastIndexOf("!/");
      return entry < 0 ? address : address.substring(address.lastIndexOf('/', entry) + 1);
    }
    return resource != null ? "classpath:" + resource : nameOf(path);
  }

  /** Leaves out the working folder. */
  public static String nameOf(Path file) {
    Path here = OnDisk.realPathOf(Path.of(""));
    Path real = OnDisk.realPathOf(file);
    return (real.startsWith(here) && here.getParent() != null ? here.relativize(real) : real)
        .toString();
  }
}
