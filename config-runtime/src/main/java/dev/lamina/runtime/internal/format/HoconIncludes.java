package dev.lamina.runtime.internal.format;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import dev.lamina.spi.Entries;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the files that one HOCON file includes, and never fetches anything. */
public final class HoconIncludes
    implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
  /** The way to the files. */
  public interface Disk {
    /** Returns null if there is no such file. */
    byte @Nullable [] read(Path file, int mostBytes) throws IOException;
  }

  private static final int DEEPEST = 32;

  /** Each file that was asked for, with its content, or no bytes if it is missing. */
  private final Map<Path, byte[]> contents = new LinkedHashMap<>();

  /**
   * The names of the files that were read. An origin is a number in this list, since a path may
   * hold any sign.
   */
  private final List<String> names = new ArrayList<>();

  private final List<@Nullable Path> open = new ArrayList<>();
  private final Disk disk;
  private final Formats formats;
  private final Entries errors;
  private final @Nullable Path first;
  private long bytesLeft;
  private boolean skips;

  /**
   * @param file null for a text that is no file on disk
   * @param name what origins call it
   * @param mostBytes of all included files together
   */
  public HoconIncludes(
      @Nullable Path file,
      String name,
      Disk disk,
      Formats formats,
      long mostBytes,
      Entries errors) {
    this.disk = disk;
    this.first = file == null ? null : file.toAbsolutePath().normalize();
    this.formats = formats;
    this.bytesLeft = mostBytes;
    this.errors = errors;
    names.add(name);
    open.add(first);
  }

  static HoconIncludes refusing(Entries errors) {
    return new HoconIncludes(
        null, "", (file, most) -> null, new Formats(null, List.of()), 0, errors);
  }

  /** Returns one that takes each include as empty. */
  static HoconIncludes skipping(Entries errors) {
    HoconIncludes includes = refusing(errors);
    includes.skips = true;
    return includes;
  }

  public Map<Path, byte[]> contents() {
    return contents;
  }

  /** Returns the entries that take their origin from one of the files. */
  Entries in(int file, Entries out) {
    return file == 0 ? out : out.from(names.get(file));
  }

  ConfigParseOptions optionsFor(int file, ConfigSyntax syntax) {
    return ConfigParseOptions.defaults()
        .setSyntax(syntax)
        .setOriginDescription("#" + file)
        .setIncluder(this);
  }

  @Override
  public ConfigIncluder withFallback(ConfigIncluder defaultOne) {
    return this;
  }

  @Override
  public ConfigObject include(ConfigIncludeContext context, String name) {
    Path including = open.get(open.size() - 1);
    if (name.matches("[a-zA-Z][\\w+.-]+:.*")) {
      return refuseUrl();
    } else if (including == null) {
      return refuseWithoutFile();
    }
    return read(context, including.resolveSibling(name).normalize());
  }

  @Override
  public ConfigObject includeFile(ConfigIncludeContext context, File file) {
    return first == null
        ? refuseWithoutFile()
        : read(context, file.toPath().toAbsolutePath().normalize());
  }

  @Override
  public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
    return refuseUrl();
  }

  private ConfigObject refuse(String message) {
    if (!skips) {
      throw errors.error(0, message);
    }
    return ConfigFactory.empty().root();
  }

  private ConfigObject refuseWithoutFile() {
    return refuse("only a file on disk can have an include; name the other file as a source too");
  }

  private ConfigObject refuseUrl() {
    return refuse("an include of a URL is not fetched; copy that file here, and include the copy");
  }

  @Override
  public ConfigObject includeResources(ConfigIncludeContext context, String resource) {
    return refuse(
        "an include from the class path is not read; name it as a source, with classpath:");
  }

  /** A name without one of the three endings stands for all of them. */
  private ConfigObject read(ConfigIncludeContext context, Path named) {
    ConfigObject all = ConfigFactory.empty().root();
    boolean isFound = false;
    boolean hasEnding = named.toString().matches(".*\\.(conf|json|properties)");
    for (String ending : hasEnding ? List.of("") : List.of(".conf", ".json", ".properties")) {
      Path file = Path.of(named + ending);
      byte[] content = contentOf(file);
      contents.put(file, content == null ? new byte[0] : content);
      if (content != null) {
        all = all.withFallback(parse(file, content));
        isFound = true;
      }
    }
    if (!isFound && !context.parseOptions().getAllowMissing()) {
      throw errors.error(0, "the required include " + nameOf(named) + " is missing; add that file");
    }
    return all;
  }

  private byte @Nullable [] contentOf(Path file) {
    try {
      return disk.read(file, (int) bytesLeft + 1);
    } catch (IOException e) {
      throw errors.error(
          0, "the include " + nameOf(file) + " can't be read: " + e.getClass().getSimpleName());
    }
  }

  private ConfigObject parse(Path file, byte[] content) {
    if (open.contains(file) || open.size() > DEEPEST) {
      throw errors.error(
          0, nameOf(file) + " includes itself, or lies over 32 includes deep; remove one");
    }
    // An empty file counts too, or a few files could include each other for ever.
    bytesLeft -= content.length + 100;
    if (bytesLeft < 0) {
      throw errors.error(0, "its includes are too large together; keep bulk data elsewhere");
    }
    names.add(nameOf(file));
    open.add(file);
    ConfigSyntax syntax =
        file.toString().endsWith(".properties") ? ConfigSyntax.PROPERTIES : ConfigSyntax.CONF;
    int number = names.size() - 1;
    ConfigObject parsed =
        ConfigFactory.parseString(
                formats.decode(content, in(number, errors)), optionsFor(number, syntax))
            .root();
    open.remove(open.size() - 1);
    return parsed;
  }

  /** Names a file in the way in which the first one is named. */
  private String nameOf(Path file) {
    Path folder = first == null ? null : first.getParent();
    if (first == null || folder == null || !file.startsWith(folder)) {
      return file.toString();
    }
    String name = names.get(0);
    return name.substring(0, Math.max(0, name.length() - first.getFileName().toString().length()))
        + folder.relativize(file);
  }
}
