package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.spi.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A file and its variants, including those that are created later. */
final class FileSet extends SourceSet {
  private final Path folder;
  private final String shownFolder;
  private final Variants variants;
  private final @Nullable String format;
  private final Formats formats;
  private final Map<String, Source> files = new TreeMap<>();
  private @Nullable Source required;

  /** Takes the format of all the files, or null to go by their endings. */
  FileSet(
      Path folder,
      String shownFolder,
      Variants variants,
      @Nullable String format,
      Formats formats) {
    this.folder = folder;
    this.shownFolder = shownFolder;
    this.variants = variants;
    this.format = format;
    this.formats = formats;
  }

  /** Adds the file that the user named, which is reported if it is missing. */
  FileSet naming(String fileName, boolean optional) {
    Source named = add(fileName, Objects.requireNonNullElse(variants.order(fileName), ""));
    required = optional ? null : named;
    return this;
  }

  @Override
  public List<Source> sources() {
    String[] names = folder.toFile().list();
    for (String name : names == null ? new String[0] : names) {
      String order = variants.order(name);
      if (order != null && !files.containsKey(order) && !isNamedFileInOtherCase(order)) {
        add(name, order);
      }
    }
    return new ArrayList<>(files.values());
  }

  /** Where the file system ignores case, the listing may spell the named file differently. */
  private boolean isNamedFileInOtherCase(String order) {
    for (String known : files.keySet()) {
      if (order.startsWith("0") && known.equalsIgnoreCase(order) && required != null) {
        return true;
      }
    }
    return false;
  }

  private Source add(String name, String order) {
    Source file =
        new FileSource(
            folder.resolve(name),
            shownFolder + name,
            format == null ? Variants.formatOf(name) : format,
            formats);
    files.put(order, file);
    return file;
  }

  @Override
  void addFilesByEnvironment(Map<String, String> byEnvironment) {
    String[] names = folder.toFile().list();
    variants.addByEnvironment(
        names == null ? List.of() : List.of(names), shownFolder, byEnvironment);
  }

  @Override
  public boolean isOptional(Source source) {
    return source != required;
  }

  @Override
  public List<Path> paths() {
    List<Path> paths = new ArrayList<>(List.of(folder));
    for (Source file : files.values()) {
      paths.addAll(file.paths());
    }
    return paths;
  }

  @Override
  public boolean concerns(String fileName) {
    return variants.order(fileName) != null;
  }
}
