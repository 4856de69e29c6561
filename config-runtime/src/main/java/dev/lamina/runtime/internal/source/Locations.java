package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.spi.Source;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Turns what users write, such as {@code optional:conf/db.yaml}, into sources. */
final class Locations {
  private static final String OPTIONAL = "optional";

  private final Sources sources;
  private final Options options;
  private final Environments environments;
  private final Extensions extensions;
  private final Formats formats;

  Locations(Sources sources, Options options, Environments environments, Extensions extensions) {
    this.sources = sources;
    this.options = options;
    this.environments = environments;
    this.extensions = extensions;
    this.formats = sources.formats();
  }

  SourceSet setOf(String option) {
    return named(option, false, null);
  }

  /** Takes off one prefix at a time, so {@code optional:} may come before or after a format. */
  private SourceSet named(String location, boolean optional, @Nullable String format) {
    String scheme = schemeOf(location);
    String rest = scheme.isEmpty() ? location : location.substring(scheme.length() + 1);
    if (scheme.equals(OPTIONAL) && !optional) {
      return named(rest, true, format);
    } else if (scheme.equals("classpath")) {
      return resource(rest.startsWith("/") ? rest.substring(1) : rest, optional, format);
    } else if (scheme.isEmpty() || scheme.equals("file")) {
      return file(rest, optional, format);
    } else if (format != null) {
      return refused(
          format + ":" + scheme + ":",
          "only a file or a resource has a format; remove " + format + ":");
    } else if (Providers.namesFormat(scheme, formats, extensions)) {
      return named(rest, optional, scheme);
    }
    return new Providers(options, formats, extensions, sources.context())
        .setOf(scheme, location, optional);
  }

  boolean namesFile(String option) {
    String scheme = schemeOf(option);
    if (scheme.equals(OPTIONAL)) {
      return namesFile(option.substring(scheme.length() + 1));
    }
    return scheme.isEmpty()
        || scheme.equals("file")
        || scheme.equals("classpath")
        || Providers.namesFormat(scheme, formats, extensions);
  }

  /** A single letter is a Windows drive. */
  private static String schemeOf(String location) {
    int colon = location.indexOf(':');
    for (int i = 0; i < colon; i++) {
      if (!Character.isLetterOrDigit(location.charAt(i)) && "+-".indexOf(location.charAt(i)) < 0) {
        return "";
      }
    }
    return colon < 2 ? "" : location.substring(0, colon).toLowerCase(Locale.ROOT);
  }

  private SourceSet file(String written, boolean optional, @Nullable String format) {
    int slash = Math.max(written.lastIndexOf('/'), written.lastIndexOf(File.separatorChar));
    String name = written.substring(slash + 1);
    String shownFolder = written.substring(0, slash + 1);
    try {
      Path folder = options.directory().resolve(shownFolder);
      if (folder.resolve(name).toFile().isDirectory()) {
        return refused(written, "is a folder; write dir: before it, or name a file");
      }
      if (format == null && !formats.knows(Variants.formatOf(name))) {
        return refused(written, formats.unknownEnding(written));
      }
      return new FileSet(
              folder, shownFolder, Variants.of(name, environments, formats), format, formats)
          .naming(name, optional);
    } catch (InvalidPathException e) {
      return refused(written, "is no path on this system; check its characters and the locale");
    }
  }

  private SourceSet resource(String path, boolean optional, @Nullable String format) {
    String name = path.substring(path.lastIndexOf('/') + 1);
    if (format == null && !formats.knows(Variants.formatOf(name))) {
      return refused("classpath:" + path, formats.unknownEnding("classpath:" + path));
    }
    String folder = path.substring(0, path.length() - name.length());
    List<Source> found =
        sources.resources(folder, Variants.of(name, environments, formats), format);
    if (found.isEmpty() || !found.get(0).name().equals("classpath:" + path)) {
      found.add(0, FixedSources.missing("classpath:" + path, "is not on the class path"));
    }
    return SourceSet.of(found, Layer.Kind.FILE, optional);
  }

  private static SourceSet refused(String name, String message) {
    return SourceSet.of(List.of(FixedSources.refused(name, message)), Layer.Kind.FILE, false);
  }
}
