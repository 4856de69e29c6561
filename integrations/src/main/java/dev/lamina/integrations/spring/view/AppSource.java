package dev.lamina.integrations.spring.view;

import dev.lamina.integrations.spring.context.Jasypt;
import dev.lamina.integrations.spring.context.ResourceNames;
import dev.lamina.integrations.spring.sources.LiveProperties;
import dev.lamina.integrations.spring.sources.SpringFile;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.LookBudget;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.SecretNames;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.CommandLinePropertySource;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.ResourcePropertySource;

/** One of a context's property sources, as Lamina looks at it. */
public final class AppSource {
  /** Where its values come from. */
  public enum Kind {
    LAMINA_FILES,
    LAMINA_OVERRIDES,
    VARIABLES,
    PROPERTIES,
    ARGUMENTS,
    /** A file, or something else that holds no more secrets than a file does. */
    PLAIN,
    /** A config tree, a vault, a server or the unknown. */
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
  public final Kind kind;
  public final String name;

  /** The number of its keys, or 0 for one of Lamina's. */
  final int size;

  /** What the app asks in place of {@link #source}, and what may decrypt its values. */
  private final PropertySource<?> wrapper;

  private final AppSources.Access access;
  private final @Nullable LiveProperties live;
  private final @Nullable RelaxedLookup relaxed;
  private final UnaryOperator<String> fileOfName;

  private AppSource(
      PropertySource<?> given,
      Kind kind,
      String name,
      boolean isBoot,
      AppSources.Access access,
      UnaryOperator<String> fileOfName) {
    this.live = LiveProperties.of(given);
    this.source =
        live != null ? new MapPropertySource(given.getName(), live) : Jasypt.unwrap(given);
    this.wrapper = given.getClass().getName().startsWith("dev.lamina.") ? source : given;
    this.kind = kind;
    this.name = name;
    this.access = access;
    this.size =
        source instanceof EnumerablePropertySource<?> listed && live == null
            ? listed.getPropertyNames().length
            : 0;
    this.relaxed = isBoot && live == null && !isHuge() ? new RelaxedLookup(source) : null;
    this.fileOfName = fileOfName;
  }

  /** Returns the files of a placeholder configurer as one source. */
  static AppSource of(ConfigurerFiles files, AppSources.Access access) {
    Kind kind = files.isPlain() ? Kind.PLAIN : Kind.SECRET;
    return new AppSource(files.applied(), kind, files.name(), false, access, files.fileOfName());
  }

  static AppSource of(PropertySource<?> given, boolean isBoot, AppSources.Access access) {
    PropertySource<?> source = Jasypt.unwrap(given);
    Resource file = isBoot ? SpringFile.resourceOf(source) : null;
    String name =
        file != null
            ? ResourceNames.nameOf(file)
            : Credentials.maskInside(ResourceNames.nameOf(descriptionOf(source)));
    Kind kind = file != null ? Kind.PLAIN : kindOf(source);
    return new AppSource(given, kind, name, isBoot, access, any -> name);
  }

  /** Returns it as one that is judged like a file. */
  AppSource unmasked() {
    return new AppSource(wrapper, Kind.PLAIN, name, relaxed != null, access, fileOfName);
  }

  /** Returns a source of the same name that has these names, and never asks this one. */
  AppSource standIn(Set<String> names) {
    Map<String, Object> masks = new HashMap<>();
    names.forEach(one -> masks.put(one, Credentials.MASK));
    return new AppSource(new MapPropertySource(name, masks), kind, name, false, access, fileOfName);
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

  public boolean isLaminas() {
    return kind == Kind.LAMINA_FILES || kind == Kind.LAMINA_OVERRIDES;
  }

  boolean isOfProcess() {
    return kind == Kind.VARIABLES || kind == Kind.PROPERTIES || kind == Kind.ARGUMENTS;
  }

  /** Even a change can't afford an index of such a source, and so asks it only for exact names. */
  private boolean isHuge() {
    return size > 4L * LookBudget.keys();
  }

  public List<String> names() {
    return source instanceof EnumerablePropertySource<?> listed && !isHuge()
        ? List.of(listed.getPropertyNames())
        : List.of();
  }

  /** Returns its value as written, under any spelling that Spring Boot's binder would take. */
  public @Nullable LayerEntry findRelaxed(String name) {
    RelaxedLookup.Found found = relaxed == null ? null : relaxed.find(name);
    return found == null
        ? findExact(name)
        : entry(name, found.value(), found.spelling(), found.line());
  }

  @Nullable LayerEntry findExact(String name) {
    Node node = live == null ? null : live.find(name);
    // To write out a placeholder of Lamina's, all sources are asked.
    Object value =
        node != null && access == AppSources.Access.NONE ? node.value() : source.getProperty(name);
    if (value == null) {
      return null;
    }
    return node != null
        ? entry(node.key(), name, value, false, node.source(), node.line())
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
    // A variable's name, taken whole, may show a secret where its dotted form does not.
    boolean isSecret =
        kind == Kind.VARIABLES
            && SecretNames.isSecret(List.of(variableOf(spelling)), value.toString());
    return entry(Key.of(name), spelling, value, isSecret, origin, line);
  }

  private LayerEntry entry(
      Key key, String spelling, Object value, boolean isSecret, String origin, int line) {
    String decrypted =
        kind == Kind.SECRET && access != AppSources.Access.REAL ? null : decrypted(spelling, value);
    if (kind != Kind.SECRET && decrypted == null) {
      return new LayerEntry(key, ConfigTrees.textOf(value), false, isSecret, origin, line);
    }
    String text =
        access == AppSources.Access.REAL
            ? Objects.requireNonNullElseGet(decrypted, value::toString)
            : Credentials.MASK;
    return new LayerEntry(key, text, false, true, origin, line);
  }

  /** Returns what the wrapper makes of a value, if that is something else. */
  private @Nullable String decrypted(String spelling, Object value) {
    if (wrapper == source || access == AppSources.Access.NONE) {
      return null;
    }
    try {
      String given = String.valueOf(wrapper.getProperty(spelling));
      return given.equals(value.toString()) ? null : given;
    } catch (RuntimeException cannotDecrypt) {
      return value.toString();
    }
  }

  private String variableOf(String spelling) {
    String underscored = spelling.replace('.', '_').replace('-', '_');
    return Stream.of(spelling, underscored, underscored.toUpperCase(Locale.ROOT))
        .filter(((MapPropertySource) source).getSource()::containsKey)
        .findFirst()
        .orElse(spelling);
  }
}
