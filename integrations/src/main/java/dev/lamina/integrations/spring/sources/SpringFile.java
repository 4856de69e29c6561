package dev.lamina.integrations.spring.sources;

import dev.lamina.integrations.spring.context.Jasypt;
import dev.lamina.integrations.spring.context.OwnReading;
import dev.lamina.integrations.spring.context.ResourceNames;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.cloud.CloudPlatform;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.env.OriginTrackedMapPropertySource;
import org.springframework.boot.env.PropertiesPropertySourceLoader;
import org.springframework.boot.env.PropertySourceLoader;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.Profiles;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.util.ReflectionUtils;

/** A file that Spring Boot has loaded, with the property sources of its active documents. */
public final class SpringFile {
  private final Resource resource;

  /** Lowest first. */
  final List<MapPropertySource> documents = new ArrayList<>();

  private SpringFile(Resource resource) {
    this.resource = resource;
  }

  /** Returns one that Spring has no documents of. */
  public static SpringFile notLoaded(Path path) {
    return new SpringFile(new FileSystemResource(path));
  }

  /** Returns them lowest first. */
  public static List<SpringFile> allOf(ConfigurableEnvironment environment) {
    Map<String, SpringFile> files = new LinkedHashMap<>();
    List<PropertySource<?>> sources = new ArrayList<>();
    for (PropertySource<?> source : environment.getPropertySources()) {
      sources.add(0, Jasypt.unwrap(source));
    }
    for (PropertySource<?> source : sources) {
      Resource resource = resourceOf(source);
      if (resource != null) {
        files
            .computeIfAbsent(ResourceNames.nameOf(resource), any -> new SpringFile(resource))
            .documents
            .add((MapPropertySource) source);
      }
    }
    return List.copyOf(files.values());
  }

  /**
   * Returns the file of a source that is a plain document of one. A config server's documents have
   * the same class but other origins.
   */
  public static @Nullable Resource resourceOf(PropertySource<?> source) {
    if (source.getSource() instanceof FollowedDocument followed) {
      return followed.file().resource;
    } else if (source.getClass() != OriginTrackedMapPropertySource.class) {
      return null;
    }
    for (String name : ((MapPropertySource) source).getSource().keySet()) {
      Origin origin = OriginLookup.getOrigin(source, name);
      if (origin instanceof TextResourceOrigin text && text.getResource() != null) {
        return ResourceNames.isLocal(text.getResource()) ? text.getResource() : null;
      }
    }
    return null;
  }

  /** Returns the line that a value is written on, or 0 if that is not known. */
  public static int lineOf(@Nullable Origin origin) {
    return origin instanceof TextResourceOrigin text && text.getLocation() != null
        ? text.getLocation().getLine() + 1
        : 0;
  }

  public String name() {
    return ResourceNames.nameOf(resource);
  }

  /** Returns null for a file inside a jar. */
  public @Nullable Path path() {
    return ResourceNames.pathOf(resource);
  }

  public int size() {
    return documents.stream().mapToInt(document -> document.getSource().size()).sum();
  }

  /** Returns the values that Spring has from it now. */
  public Map<String, String> values() {
    return valuesOf(documents.stream().map(MapPropertySource::getSource).toList());
  }

  public static Map<String, String> valuesOf(List<Map<String, Object>> documents) {
    Map<String, String> values = new LinkedHashMap<>();
    documents.forEach(map -> map.forEach((name, value) -> values.put(name, String.valueOf(value))));
    return values;
  }

  /**
   * Reads a version of it with Spring's own loader, and returns the documents that are active in
   * the environment, lowest first. An {@link OwnReading} must be under way.
   */
  public List<Map<String, Object>> parse(byte[] content, ConfigurableEnvironment environment)
      throws IOException {
    Resource version =
        new ByteArrayResource(content) {
          @Override
          public @Nullable String getFilename() {
            return resource.getFilename();
          }

          @Override
          public String getDescription() {
            return resource.getDescription();
          }
        };
    // A location names the format of a file without an ending, as in "config[.yaml]".
    boolean isYaml = (location() + " " + name()).matches("(?is).*\\.ya?ml(].*)?");
    PropertySourceLoader loader =
        isYaml ? new YamlPropertySourceLoader() : new PropertiesPropertySourceLoader();
    List<Map<String, Object>> active = new ArrayList<>();
    for (PropertySource<?> document : load(loader, version)) {
      if (isActive(document, environment)) {
        active.add(((MapPropertySource) document).getSource());
      }
    }
    return active;
  }

  private String location() {
    return documents.isEmpty() ? "" : documents.get(0).getName();
  }

  /** From Boot 4.1 on, a location may name an encoding, and the source's name has the location. */
  private List<PropertySource<?>> load(PropertySourceLoader loader, Resource version)
      throws IOException {
    Matcher encoding = Pattern.compile("\\[encoding=([^]]+)]").matcher(location());
    Method withCharset =
        ReflectionUtils.findMethod(
            loader.getClass(), "load", String.class, Resource.class, Charset.class);
    if (withCharset == null || !encoding.find()) {
      return loader.load(name(), version);
    }
    Object loaded =
        ReflectionUtils.invokeMethod(
            withCharset, loader, name(), version, Charset.forName(encoding.group(1)));
    return ((List<?>) Objects.requireNonNull(loaded))
        .stream().<PropertySource<?>>map(one -> (PropertySource<?>) one).toList();
  }

  private static boolean isActive(PropertySource<?> document, ConfigurableEnvironment environment) {
    Binder binder = new Binder(ConfigurationPropertySources.from(document));
    String[] profiles =
        binder.bind("spring.config.activate.on-profile", String[].class).orElse(new String[0]);
    CloudPlatform platform =
        binder.bind("spring.config.activate.on-cloud-platform", CloudPlatform.class).orElse(null);
    return (profiles.length == 0 || environment.acceptsProfiles(Profiles.of(profiles)))
        && (platform == null
            || platform
                == Objects.requireNonNullElse(
                    CloudPlatform.getActive(environment), CloudPlatform.NONE));
  }
}
