package dev.lamina.integrations.spring.view;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.integrations.spring.context.AppContext;
import dev.lamina.integrations.spring.context.OwnReading;
import dev.lamina.integrations.spring.context.ResourceNames;
import dev.lamina.integrations.spring.sources.SpringFile;
import dev.lamina.runtime.internal.observe.AppFiles;
import dev.lamina.runtime.internal.observe.OnDisk;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PropertiesLoaderUtils;

/**
 * The ways to read the files of one context again. Its methods are used during an {@link
 * OwnReading}.
 */
final class FilesOnDisk {
  private final ConfigurableApplicationContext context;
  private final Instant readAt;
  private final List<SpringFile> files;
  private final List<ConfigurerFiles> configurerFiles;

  FilesOnDisk(
      ConfigurableApplicationContext context,
      Instant readAt,
      List<ConfigurerFiles> configurerFiles) {
    this.context = context;
    this.readAt = readAt;
    this.files =
        AppContext.isBoot(context) ? SpringFile.allOf(context.getEnvironment()) : List.of();
    this.configurerFiles = configurerFiles;
  }

  /** Counts the keys of a source, and for a file those of all its documents. */
  int keysOf(AppSource source) {
    for (SpringFile file : files) {
      if (file.name().equals(source.name)) {
        return file.size();
      }
    }
    return source.size;
  }

  /** Returns null for a source that is not on disk, or lies in a jar. */
  @Nullable OnDisk of(AppSource source) {
    for (SpringFile file : files) {
      if (file.name().equals(source.name)) {
        return of(file);
      }
    }
    for (ConfigurerFiles some : configurerFiles) {
      if (some.name().equals(source.name) && some.isPlain()) {
        return ofProperties(some.applied(), some.locations());
      }
    }
    Resource file =
        source.kind == AppSource.Kind.PLAIN
            ? ResourceNames.find(AppSource.descriptionOf(source.source), context)
            : null;
    return file != null
        ? ofProperties(source.source, List.of(file))
        : AppContext.isBoot(context) ? ConfigTrees.onDisk(source.source, readAt) : null;
  }

  private @Nullable OnDisk of(SpringFile file) {
    Path path = file.path();
    return path == null
        ? null
        : OnDisk.of(
            path,
            file::values,
            () ->
                SpringFile.valuesOf(
                    file.parse(Files.readAllBytes(path), context.getEnvironment())));
  }

  private static @Nullable OnDisk ofProperties(PropertySource<?> source, List<Resource> files) {
    // A resource that is no longer found was a file, since a jar keeps its entries.
    List<Path> paths = files.stream().map(ResourceNames::pathOf).filter(Objects::nonNull).toList();
    if (files.isEmpty()
        || !(source instanceof MapPropertySource map)
        || (paths.isEmpty() && files.stream().anyMatch(Resource::exists))) {
      return null;
    }
    Map<String, String> loaded = new LinkedHashMap<>();
    map.getSource().forEach((key, value) -> loaded.put(key, String.valueOf(value)));
    return new OnDisk(
        null,
        paths.stream().mapToLong(path -> path.toFile().length()).sum(),
        () -> loaded,
        () -> readAgain(files, loaded));
  }

  private static Map<String, String> readAgain(List<Resource> files, Map<String, String> loaded)
      throws IOException {
    Properties properties = new Properties();
    for (Resource file : files) {
      // A configurer may have been told to do without one of its files.
      if (file.exists() || files.size() == 1) {
        PropertiesLoaderUtils.fillProperties(properties, file);
      }
    }
    Map<String, String> now = new TreeMap<>();
    for (String name : properties.stringPropertyNames()) {
      // The app may have told Spring to read the file as UTF-8, of which no trace is left.
      String value = properties.getProperty(name);
      String asUtf8 = new String(value.getBytes(ISO_8859_1), UTF_8);
      now.put(name, asUtf8.equals(loaded.get(name)) ? asUtf8 : value);
    }
    return now;
  }

  /**
   * Returns the files that have appeared where Boot looks, by their names. They have no values yet.
   */
  Map<String, OnDisk> newFiles() {
    Map<String, OnDisk> found = new TreeMap<>();
    if (!AppContext.isBoot(context) || context.getParent() != null) {
      return found;
    }
    Set<Path> loaded =
        files.stream()
            .map(SpringFile::path)
            .filter(Objects::nonNull)
            .map(OnDisk::realPathOf)
            .collect(Collectors.toSet());
    ConfigurableEnvironment environment = context.getEnvironment();
    String[] profiles =
        environment.getActiveProfiles().length > 0
            ? environment.getActiveProfiles()
            : environment.getDefaultProfiles();
    String names =
        "(%s)(-(%s))?\\.(properties|ya?ml)"
            .formatted(anyOf(ofProcess("name", "application").split(",", -1)), anyOf(profiles));
    for (File folder : folders()) {
      for (File file : Objects.requireNonNullElse(folder.listFiles(), new File[0])) {
        Path path = OnDisk.realPathOf(file.toPath());
        if (file.getName().matches(names) && file.isFile() && !loaded.contains(path)) {
          found.put(AppFiles.nameOf(path), Objects.requireNonNull(of(SpringFile.notLoaded(path))));
        }
      }
    }
    return found;
  }

  private static String anyOf(String[] words) {
    return Stream.of(words)
        .map(word -> Pattern.quote(word.strip()))
        .collect(Collectors.joining("|"));
  }

  private List<File> folders() {
    List<File> folders = new ArrayList<>();
    for (String location :
        (ofProcess("location", "./,./config/,./config/*/")
                + ","
                + ofProcess("additional-location", ""))
            .split("[,;]", -1)) {
      String folder = location.strip().replaceFirst("^(optional:)?(file:)?", "");
      if (folder.endsWith("*/")) {
        folders.addAll(
            List.of(
                Objects.requireNonNullElse(
                    new File(folder.replace("*/", "")).listFiles(File::isDirectory), new File[0])));
      } else if (folder.endsWith("/") && !folder.startsWith("classpath:")) {
        folders.add(new File(folder));
      }
    }
    return folders;
  }

  /**
   * These settings count only as arguments, properties or variables, so no other source is asked.
   */
  private String ofProcess(String setting, String otherwise) {
    String name = "spring.config." + setting;
    return Stream.of("commandLineArgs", "systemProperties", "systemEnvironment")
        .map(context.getEnvironment().getPropertySources()::get)
        .filter(Objects::nonNull)
        .flatMap(source -> Stream.of(name, name.replace("-", "")).map(source::getProperty))
        .filter(Objects::nonNull)
        .map(Object::toString)
        .findFirst()
        .orElse(otherwise);
  }
}
