package dev.lamina.integrations.spring.view;

import dev.lamina.integrations.spring.context.ResourceNames;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PropertiesLoaderSupport;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.util.ReflectionUtils;

/** The files of a placeholder configurer, which are not in the environment. */
record ConfigurerFiles(
    PropertySourcesPlaceholderConfigurer configurer,
    PropertySource<?> applied,
    boolean ranksFirst) {
  private static final String LOCAL =
      PropertySourcesPlaceholderConfigurer.LOCAL_PROPERTIES_PROPERTY_SOURCE_NAME;

  /** Returns null if it has no values of its own, or has not been applied yet. */
  static @Nullable ConfigurerFiles of(PropertySourcesPlaceholderConfigurer configurer) {
    try {
      PropertySource<?> local = configurer.getAppliedPropertySources().get(LOCAL);
      return local instanceof MapPropertySource map && map.getPropertyNames().length > 0
          ? new ConfigurerFiles(
              configurer, local, configurer.getAppliedPropertySources().iterator().next() == local)
          : null;
    } catch (IllegalStateException notApplied) {
      return null;
    }
  }

  /** A subclass may decrypt the values. */
  boolean isPlain() {
    return configurer.getClass() == PropertySourcesPlaceholderConfigurer.class
        && locations().stream().allMatch(ResourceNames::isLocal);
  }

  /** Returns them lowest first. */
  List<Resource> locations() {
    Field field =
        Objects.requireNonNull(
            ReflectionUtils.findField(PropertiesLoaderSupport.class, "locations"));
    return field.trySetAccessible()
            && ReflectionUtils.getField(field, configurer) instanceof Resource[] locations
        ? List.of(locations)
        : List.of();
  }

  String name() {
    List<String> names = locations().stream().map(ResourceNames::nameOf).toList();
    return names.isEmpty() ? "a placeholder configurer's properties" : String.join(", ", names);
  }

  /**
   * Spring has merged the files, so which of them a name is from can only be read from them now.
   */
  UnaryOperator<String> fileOfName() {
    Map<String, String> files = new HashMap<>();
    for (Resource location :
        isPlain() && locations().size() > 1 ? locations() : List.<Resource>of()) {
      try {
        PropertiesLoaderUtils.loadProperties(location)
            .stringPropertyNames()
            .forEach(name -> files.put(name, ResourceNames.nameOf(location)));
      } catch (IOException | IllegalArgumentException unreadable) {
        // Its names are then shown with all the files.
      }
    }
    String all = name();
    return name -> files.getOrDefault(name, all);
  }
}
