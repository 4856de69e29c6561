package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.text.Credentials;
import dev.lamina.runtime.internal.text.SecretNames;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.CommandLinePropertySource;
import org.springframework.core.env.CompositePropertySource;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.ResourcePropertySource;

/** One of a context's property sources, as Lamina looks at it. */
final class AppSource {
  enum Kind {
    LAMINA_FILES,
    LAMINA_OVERRIDES,
    VARIABLES,
    PROPERTIES,
    ARGUMENTS,
    /** A file, or something else that holds no more secrets than a file does. */
    PLAIN,
    /** A config tree, a vault, a server or the unknown. Its values are never even read. */
    SECRET
  }

  /** Sources of Spring's and Boot's own, which hold nothing but arguments, ports and defaults. */
  private static final List<String> PLAIN_NAMES =
      List.of(
          "spring.application.json",
          "defaultProperties",
          "applicationInfo",
          "server.ports",
          "devtools",
          "Management Server",
          "servletConfigInitParams",
          "servletContextInitParams");

  final PropertySource<?> source;
  final Kind kind;
  final String name;
  private final @Nullable RelaxedLookup relaxed;
  private final UnaryOperator<String> fileOfName;

  private AppSource(
      PropertySource<?> source,
      Kind kind,
      String name,
      boolean isBoot,
      @Nullable UnaryOperator<String> fileOfName) {
    this.source = source;
    this.kind = kind;
    this.name = name;
    this.relaxed = isBoot && LiveProperties.of(source) == null ? new RelaxedLookup(source) : null;
    this.fileOfName = fileOfName != null ? fileOfName : any -> name;
  }

  /** Returns the files of a placeholder configurer as one source. */
  static AppSource of(ConfigurerFiles files) {
    Kind kind = files.isPlain() ? Kind.PLAIN : Kind.SECRET;
    return new AppSource(files.applied(), kind, files.name(), false, files.fileOfName());
  }

  /** Adds a source, or the members of a composite one, to a list that goes highest first. */
  static void addTo(List<AppSource> sources, PropertySource<?> source, boolean isBoot) {
    String name = source.getName();
    if (source instanceof CompositePropertySource composite) {
      composite.getPropertySources().forEach(member -> addTo(sources, member, isBoot));
    } else if (!name.equals("configurationProperties")
        && !name.endsWith("random")
        && !(source instanceof PropertySource.StubPropertySource)) {
      // Those left out repeat all others, draw a value for whoever asks, or are empty.
      Resource file = isBoot ? SpringFile.resourceOf(source) : null;
      sources.add(
          file != null
              ? new AppSource(source, Kind.PLAIN, ResourceNames.nameOf(file), true, null)
              : new AppSource(
                  source,
                  kindOf(source),
                  Credentials.maskInside(ResourceNames.nameOf(descriptionOf(source))),
                  isBoot,
                  null));
    }
  }

  /**
   * Returns the description of a {@code @PropertySource}'s file, and of any other source its name.
   */
  static String descriptionOf(PropertySource<?> source) {
    return source instanceof ResourcePropertySource file
        ? file.withResourceName().getName()
        : source.getName();
  }

  private static Kind kindOf(PropertySource<?> source) {
    LiveProperties live = LiveProperties.of(source);
    if (live != null) {
      return live.isOfOverrides() ? Kind.LAMINA_OVERRIDES : Kind.LAMINA_FILES;
    } else if (!source.getClass().getName().startsWith("org.springframework.")) {
      return Kind.SECRET;
    } else if (source.getName().equals("systemEnvironment")) {
      return Kind.VARIABLES;
    } else if (source.getName().equals("systemProperties")) {
      return Kind.PROPERTIES;
    } else if (source instanceof CommandLinePropertySource) {
      return Kind.ARGUMENTS;
    }
    boolean isFile =
        source.getClass() == ResourcePropertySource.class
            && ResourceNames.isLocal(descriptionOf(source));
    return isFile || PLAIN_NAMES.contains(source.getName()) ? Kind.PLAIN : Kind.SECRET;
  }

  boolean isLaminas() {
    return kind == Kind.LAMINA_FILES || kind == Kind.LAMINA_OVERRIDES;
  }

  boolean isOfProcess() {
    return kind == Kind.VARIABLES || kind == Kind.PROPERTIES || kind == Kind.ARGUMENTS;
  }

  List<String> names() {
    return source instanceof EnumerablePropertySource<?> listed
        ? List.of(listed.getPropertyNames())
        : List.of();
  }

  /** Returns its value as written, under any spelling that Spring Boot's binder would take. */
  @Nullable LayerEntry findRelaxed(String name) {
    RelaxedLookup.Found found = relaxed == null ? null : relaxed.find(name);
    return found == null
        ? findExact(name)
        : entry(name, found.value(), found.spelling(), found.line());
  }

  @Nullable LayerEntry findExact(String name) {
    Object value = source.getProperty(name);
    if (value == null) {
      return null;
    }
    LiveProperties live = LiveProperties.of(source);
    Node node = live == null ? null : live.current().find(name);
    return node != null
        ? new LayerEntry(node.key(), value.toString(), false, false, node.source(), node.line())
        : entry(name, value, name, relaxed == null ? 0 : relaxed.lineOf(name));
  }

  private LayerEntry entry(String name, Object value, String spelling, int line) {
    String origin =
        switch (kind) {
          case VARIABLES -> LayerEntry.VARIABLE + variableOf(spelling);
          case PROPERTIES -> "-D" + spelling;
          case ARGUMENTS -> "argument --" + spelling;
          default -> fileOfName.apply(name);
        };
    String text = kind == Kind.SECRET ? Credentials.MASK : value.toString();
    // A variable's name can tell of a secret in a word that its
    // dotted form has too far from the end.
    boolean isSecret =
        kind == Kind.SECRET
            || (kind == Kind.VARIABLES
                && SecretNames.isSecret(List.of(variableOf(spelling)), text));
    return new LayerEntry(Key.of(name), text, false, isSecret, origin, line);
  }

  private String variableOf(String spelling) {
    String underscored = spelling.replace('.', '_').replace('-', '_');
    return Stream.of(spelling, underscored, underscored.toUpperCase(Locale.ROOT))
        .filter(((MapPropertySource) source).getSource()::containsKey)
        .findFirst()
        .orElse(spelling);
  }
}
