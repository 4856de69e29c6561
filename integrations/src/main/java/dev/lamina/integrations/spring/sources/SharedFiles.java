package dev.lamina.integrations.spring.sources;

import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.observe.OnDisk;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.tree.Layer;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;

/**
 * Tells which of Lamina's files Spring Boot loads itself. In Lamina's property source such a file
 * would rank above Spring's profile files, and so change the app. Files go by their sources' names.
 */
final class SharedFiles {
  private static final String CLASS_PATH = "classpath:";
  private static final String DEFAULT_LOCATIONS =
      "classpath:/;classpath:/config/;file:./;file:./config/;file:./config/*/";

  private SharedFiles() {}

  /**
   * Returns a test for the files that Spring is about to look for. To leave one out only once it is
   * loaded is too late, since it may have chosen the profiles by then.
   */
  static Predicate<String> likely(Engine engine, ConfigurableEnvironment environment) {
    if (!engine.options().isGiven(Option.SOURCE) && !hasOwnNames(environment)) {
      return name -> false;
    }
    String names = setting(environment, "name", "application").replace(" ", "");
    String locations =
        String.join(
            ";",
            setting(environment, "location", DEFAULT_LOCATIONS),
            setting(environment, "additional-location", ""),
            setting(environment, "import", ""));
    List<String> patterns = new ArrayList<>();
    for (String written : locations.split("[,;]", -1)) {
      String location = written.strip().replaceFirst("^optional:", "");
      if (location.endsWith("/")) {
        Stream.of(names.split(",", -1)).forEach(name -> addPattern(location + name, patterns));
      } else if (!location.isEmpty()) {
        addPattern(location.replaceFirst("\\.\\w+$", ""), patterns);
      }
    }
    Pattern any = Pattern.compile(String.join("|", patterns));
    return name -> any.matcher(spelled(name, engine.options().directory())).matches();
  }

  private static boolean hasOwnNames(ConfigurableEnvironment environment) {
    for (String name : List.of("name", "location", "additional-location", "import")) {
      if (!setting(environment, name, "").isEmpty()) {
        return true;
      }
    }
    return false;
  }

  private static String setting(ConfigurableEnvironment environment, String name, String fallback) {
    for (PropertySource<?> source : environment.getPropertySources()) {
      for (String spelling : List.of(name, name.replace("-", ""))) {
        if (source.getProperty("spring.config." + spelling) instanceof String value) {
          return value;
        }
      }
    }
    return fallback;
  }

  private static void addPattern(String stem, List<String> patterns) {
    String place =
        spelled(stem.replaceFirst("^file:(//)?", "").replace("*", "ANY-FOLDER"), Path.of(""));
    patterns.add(
        Pattern.quote(place).replace("ANY-FOLDER", "\\E[^/\\\\]+\\Q")
            + "(-[^/\\\\]+)?\\.(ya?ml|properties|xml)");
  }

  private static String spelled(String name, Path base) {
    if (name.startsWith(CLASS_PATH)) {
      return name.replaceFirst(":/", ":");
    }
    try {
      return base.resolve(name).toAbsolutePath().normalize().toString();
    } catch (InvalidPathException noFile) {
      return name;
    }
  }

  /**
   * Returns a test for the files that Spring has loaded, and their variants, of which Spring has
   * taken those that it wants. A likely file that has no keys yet stays out too, as a restart would
   * load it.
   */
  static Predicate<String> loaded(
      Engine engine, ConfigurableEnvironment environment, Predicate<String> isLikely) {
    Set<String> present = new HashSet<>();
    for (Layer layer : engine.snapshot().layersOf(Layer.Kind.FILE)) {
      present.add(layer.name());
    }
    Set<String> shared = new HashSet<>();
    for (SpringFile file :
        present.isEmpty() ? List.<SpringFile>of() : SpringFile.allOf(environment)) {
      for (String name : present) {
        if (isSame(engine, name, file)) {
          shared.add(name);
        }
      }
    }
    List<String> asked = engine.options().all(Option.SOURCE);
    return name ->
        shared.contains(name)
            || (isVariantOfAny(name, shared)
                && asked.stream().noneMatch(location -> location.endsWith(name)))
            || (!present.contains(name) && isLikely.test(name));
  }

  /** Says whether the source of a name is this file. */
  static boolean isSame(Engine engine, String name, SpringFile file) {
    if (name.startsWith(CLASS_PATH)) {
      return name.equals(file.name());
    }
    Path path = file.path();
    try {
      return path != null
          && OnDisk.realPathOf(engine.options().directory().resolve(name))
              .equals(OnDisk.realPathOf(path));
    } catch (InvalidPathException noFile) {
      return false;
    }
  }

  private static boolean isVariantOfAny(String name, Set<String> bases) {
    for (String base : bases) {
      String stem = base.substring(0, Math.max(0, base.lastIndexOf('.')));
      if (!stem.isEmpty()
          && (name.startsWith(stem + "-") || name.startsWith(stem + "."))
          && name.indexOf('/', stem.length()) < 0) {
        return true;
      }
    }
    return false;
  }
}
