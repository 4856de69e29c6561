package dev.lamina.integrations.spring.view;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.integrations.spring.context.AppContext;
import dev.lamina.integrations.spring.context.OwnReading;
import dev.lamina.integrations.spring.context.ResourceNames;
import dev.lamina.integrations.spring.sources.SpringFile;
import dev.lamina.runtime.internal.observe.LookBudget;
import dev.lamina.runtime.internal.reload.SourceStatus;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PropertiesLoaderUtils;

/** The rows that one context has in {@code Sources}. It is used during an {@link OwnReading}. */
public final class SourceRows {
  private interface Reread {
    Map<String, String> values() throws IOException;
  }

  private final AppContext app;
  private final AppSources appSources;
  private final ConfigurableApplicationContext context;
  private final Map<String, SourceStatus> rows;

  /** Adds to rows by name, which contexts that share a source then have once. */
  public SourceRows(
      AppContext app,
      AppSources appSources,
      ConfigurableApplicationContext context,
      Map<String, SourceStatus> rows) {
    this.app = app;
    this.appSources = appSources;
    this.context = context;
    this.rows = rows;
  }

  public void addAll() {
    addIfUnsupported();
    Map<String, Supplier<SourceStatus>> ofFiles = new HashMap<>();
    for (SpringFile file :
        AppContext.isBoot(context)
            ? SpringFile.allOf(context.getEnvironment())
            : List.<SpringFile>of()) {
      Path path = file.path();
      if (path != null) {
        Reread reread =
            () -> SpringFile.valuesOf(file.parse(contentOf(path), context.getEnvironment()));
        ofFiles.put(
            file.name(),
            () ->
                compare(file.name(), file.values(), List.of(new FileSystemResource(path)), reread));
      }
    }
    for (ConfigurerFiles files : appSources.configurerFiles(context)) {
      if (files.isPlain() && !files.locations().isEmpty()) {
        ofFiles.put(files.name(), () -> compare(files.name(), files.applied(), files.locations()));
      }
    }
    List<AppSource> sources = appSources.of(context, AppSources.Access.MASKED);
    Set<AppSource> tooLarge = AppSources.tooLargeAmong(sources);
    for (int i = sources.size() - 1; i >= 0; i--) {
      AppSource source = sources.get(i);
      if (tooLarge.contains(source)) {
        rows.put(source.name, LookBudget.tooLarge("app: " + source.name));
      } else if (!source.isLaminas() && !source.isOfProcess() && !rows.containsKey(source.name)) {
        rows.put(source.name, ofFiles.getOrDefault(source.name, () -> statusOf(source)).get());
      }
    }
    appSources.configurers(context).stream()
        .filter(bean -> !(bean instanceof PropertySourcesPlaceholderConfigurer))
        .map(bean -> "app: " + bean.getClass().getName())
        .forEach(
            name ->
                rows.put(
                    name,
                    SourceStatus.notUnderstood(
                        name, "it does not keep its values; add its files with observe=PATH")));
  }

  private void addIfUnsupported() {
    String version = AppContext.isBoot(context) ? SpringBootVersion.getVersion() : null;
    if (version != null && version.matches("(1|2\\.[0-6])\\..*")) {
      String note = "this version is not supported, so some things may not work; use 2.7 or later";
      rows.put(version, observed("Spring Boot " + version, 0, note));
    }
  }

  private SourceStatus statusOf(AppSource source) {
    Resource file =
        source.kind == AppSource.Kind.PLAIN
            ? ResourceNames.find(AppSource.descriptionOf(source.source), context)
            : null;
    if (file != null) {
      return compare(source.name, source.source, List.of(file));
    }
    String note =
        source.kind == AppSource.Kind.SECRET
            ? "it is no plain file, so all its values are masked"
            : "";
    return observed(source.name, source.names().size(), note);
  }

  private SourceStatus observed(String name, int keys, String note) {
    return new SourceStatus("app: " + name, "observed", keys, app.seenAt, "", note);
  }

  private static byte[] contentOf(Path path) throws IOException {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new IOException(path.toString());
    }
    return Files.readAllBytes(path);
  }

  private SourceStatus compare(String name, PropertySource<?> loaded, List<Resource> files) {
    Map<String, String> had = new LinkedHashMap<>();
    ((MapPropertySource) loaded)
        .getSource()
        .forEach((key, value) -> had.put(key, String.valueOf(value)));
    return compare(
        name,
        had,
        files,
        () -> {
          Properties now = new Properties();
          for (Resource file : files) {
            // A configurer may have been told to do without one of its files.
            if (file.exists() || files.size() == 1) {
              PropertiesLoaderUtils.fillProperties(now, file);
            }
          }
          return now.stringPropertyNames().stream()
              .collect(Collectors.toMap(key -> key, now::getProperty));
        });
  }

  private SourceStatus compare(
      String name, Map<String, String> had, List<Resource> files, Reread reread) {
    Map<String, String> now;
    try {
      for (Resource file : files) {
        if (file.exists() && file.contentLength() > LookBudget.bytes()) {
          return observed(
              name, had.size(), "the file is too large to compare with what is on disk");
        }
      }
      now = reread.values();
    } catch (IOException | RuntimeException e) {
      // The message of Spring's parser would quote the file.
      String note =
          e instanceof NoSuchFileException || e instanceof FileNotFoundException
              ? "it is gone"
              : "Spring could not read it now: " + e.getClass().getSimpleName();
      return new SourceStatus("app: " + name, "changed on disk", had.size(), app.seenAt, "", note);
    }
    List<String> differing =
        Stream.concat(had.keySet().stream(), now.keySet().stream())
            .distinct()
            .filter(key -> !isSame(had.get(key), now.get(key)))
            .toList();
    return differing.isEmpty()
        ? observed(name, had.size(), "")
        : SourceStatus.changedOnDisk("app: " + name, had.size(), app.seenAt, differing);
  }

  /** The app may have told Spring to read a properties file as UTF-8, of which no trace is left. */
  private static boolean isSame(@Nullable String had, @Nullable String now) {
    return Objects.equals(had, now)
        || (now != null && new String(now.getBytes(ISO_8859_1), UTF_8).equals(had));
  }
}
