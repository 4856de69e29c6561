package dev.lamina.integrations.spring.view;

import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.integrations.spring.sources.SpringFile;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyCaching;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.boot.origin.PropertySourceOrigin;
import org.springframework.boot.origin.SystemEnvironmentOrigin;
import org.springframework.core.env.PropertySource;

/** Finds a name in one property source as Spring Boot's binder does. Only Boot apps load it. */
final class RelaxedLookup {
  /** A value, under the name that the source has for it. The line is 0 if it is not known. */
  record Found(Object value, String spelling, int line) {}

  /** The binder drops other letters from a name, so that it could not tell two such names apart. */
  private static final Pattern BINDABLE = Pattern.compile("(?:[\\w.-]++|\\[[^]]*+])++");

  private record Parsed(String name, ConfigurationPropertyName canonical) {}

  /** All sources are asked for one name in turn, and to parse it costs more than to ask. */
  private static volatile Parsed lastParsed = new Parsed("", ConfigurationPropertyName.EMPTY);

  private final PropertySource<?> source;
  private final @Nullable ConfigurationPropertySource adapted;

  /** It has an index of its own, so it disturbs none of the app's, and is good for one look. */
  RelaxedLookup(PropertySource<?> source) {
    this.source = source;
    this.adapted = ConfigurationPropertySource.from(source);
    if (adapted != null) {
      ConfigurationPropertyCaching.get(List.of(adapted)).enable();
    }
  }

  @Nullable Found find(String name) {
    ConfigurationPropertyName canonical = canonical(name);
    ConfigurationProperty property =
        adapted == null || canonical.isEmpty() ? null : adapted.getConfigurationProperty(canonical);
    if (property == null) {
      return null;
    }
    Origin origin = property.getOrigin();
    String spelling = name;
    if (origin instanceof PropertySourceOrigin wrapped) {
      spelling = wrapped.getPropertyName();
      origin = OriginLookup.getOrigin(source, spelling);
    }
    spelling =
        origin instanceof SystemEnvironmentOrigin variable ? variable.getProperty() : spelling;
    return new Found(property.getValue(), spelling, SpringFile.lineOf(origin));
  }

  /** Returns the empty name for one that the binder would not ask for. */
  private static ConfigurationPropertyName canonical(String name) {
    Parsed last = lastParsed;
    if (!last.name.equals(name)) {
      last =
          new Parsed(
              name,
              BINDABLE.matcher(name).matches()
                  ? ConfigurationPropertyName.adapt(SpringNames.dashed(name), '.')
                  : ConfigurationPropertyName.EMPTY);
      lastParsed = last;
    }
    return last.canonical;
  }

  int lineOf(String name) {
    return SpringFile.lineOf(OriginLookup.getOrigin(source, name));
  }
}
