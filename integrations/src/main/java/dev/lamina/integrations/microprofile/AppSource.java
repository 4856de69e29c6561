package dev.lamina.integrations.microprofile;

import dev.lamina.runtime.internal.observe.LookBudget;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.source.SystemNames;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.watch.StackTraces;
import io.smallrye.config.ConfigValueConfigSource;
import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.SmallRyeConfig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.spi.ConfigSource;
import org.jspecify.annotations.Nullable;

/** One source of a config, for the time of one reading. */
final class AppSource {
  /** An expression that a secret keys handler decodes, as in {@code ${aes-gcm-nopadding::…}}. */
  private static final Pattern HANDLER = Pattern.compile("\\$\\{[^{}:]*+::");

  /**
   * Two hold the whole command line, in which no rule finds every password. The others are headers
   * that Keycloak masks too, whatever their names.
   */
  private static final Pattern ALWAYS_SECRET =
      Pattern.compile(
          "sun\\.java\\.command|kc\\.config\\.args|kc\\.(tracing|telemetry).*[-.]headers?([-.].*)?");

  private final ConfigSource source;
  private final SourceKind kind;
  private final @Nullable SourceFile file;
  private final String name;
  private final Profiles profiles;
  private final int level;

  /** By active name, the names under which the source lists it. */
  private final Map<String, Set<String>> listed = new TreeMap<>();

  /** The process's variables, by {@link #asVariable}. */
  private final Map<String, String> variables = new HashMap<>();

  private String failure = "";

  private AppSource(ConfigSource source, Profiles profiles, int position) {
    this.source = source;
    this.kind = SourceKind.of(source);
    this.file = SourceFile.of(source);
    this.name = nameOf(source, kind, file);
    this.profiles = profiles;
    this.level = position * (profiles.active().size() + 1);
    if (kind == SourceKind.VARIABLES) {
      System.getenv().keySet().forEach(variable -> variables.put(asVariable(variable), variable));
    }
    try {
      for (String written :
          Objects.requireNonNullElse(source.getPropertyNames(), Set.<String>of())) {
        String active = profiles.activeName(written);
        if (active != null) {
          listed.computeIfAbsent(active, any -> new TreeSet<>()).add(written);
        }
      }
    } catch (RuntimeException | LinkageError e) {
      failure = StackTraces.describe(e);
    }
  }

  /** Returns a config's sources, highest first. */
  static List<AppSource> allOf(SmallRyeConfig config) {
    List<ConfigSource> sources = new ArrayList<>();
    config.getConfigSources().forEach(sources::add);
    Profiles profiles = new Profiles(config.getProfiles());
    List<AppSource> all = new ArrayList<>();
    for (ConfigSource source : sources) {
      all.add(new AppSource(source, profiles, sources.size() - all.size()));
    }
    return all;
  }

  private static String nameOf(ConfigSource source, SourceKind kind, @Nullable SourceFile file) {
    return switch (kind) {
      case FILE -> Objects.requireNonNull(file).name();
      case VARIABLES -> "environment variables";
      case PROPERTIES -> "system properties";
      case KEYCLOAK_ARGUMENTS -> "arguments";
      case KEYCLOAK_VARIABLES -> "KC_ variables";
      case OPAQUE -> shownName(String.valueOf(source.getName()));
    };
  }

  /** The name of a source may be an address with credentials. */
  static String shownName(String sourceName) {
    return Credentials.maskInside(sourceName.replaceFirst("(?s)\\[source=(.*)]$", " $1"));
  }

  /** Returns what all the names that one variable answers to have in common. */
  static String asVariable(String name) {
    char[] letters = name.toUpperCase(Locale.ROOT).toCharArray();
    for (int i = 0; i < letters.length; i++) {
      letters[i] = Character.isLetterOrDigit(letters[i]) ? letters[i] : '_';
    }
    return new String(letters);
  }

  static boolean usesHandler(String text) {
    return HANDLER.matcher(text).find();
  }

  String name() {
    return name;
  }

  SourceKind kind() {
    return kind;
  }

  @Nullable Path path() {
    return file == null ? null : file.path();
  }

  boolean isNamed(@Nullable String sourceName) {
    return sourceName != null && sourceName.equals(source.getName());
  }

  /** Returns the active names that it lists. */
  Set<String> names() {
    return listed.keySet();
  }

  /** Says whether it lists variables, each as it is spelled and maybe with dots too. */
  boolean listsVariables() {
    return source instanceof EnvConfigSource;
  }

  /** Says whether it has a name for the system, the JVM or Lamina, and not for the app. */
  boolean hasForSystem(String active) {
    if (kind == SourceKind.PROPERTIES) {
      return SystemNames.isJvmProperty(active) || OptionsReader.isOptionProperty(active);
    }
    String variable = variables.isEmpty() ? null : variables.get(asVariable(active));
    return variable != null
        && (SystemNames.isSystemVariable(variable, System.getenv())
            || OptionsReader.isOptionVariable(variable));
  }

  /** Returns its values for an active name, highest first. */
  List<WrittenValue> valuesOf(String active) {
    Set<String> spellings = new TreeSet<>(listed.getOrDefault(active, Set.of()));
    if (listsVariables() || kind == SourceKind.PROPERTIES) {
      // A variable answers to names that its source does not list.
      spellings.add(active);
      profiles.active().forEach(profile -> spellings.add("%" + profile + "." + active));
    }
    List<WrittenValue> values = new ArrayList<>();
    for (String written : spellings) {
      int rank = level + profiles.rankOf(written);
      // To ask a vault for a value that the app does not use would be a read of our own.
      String text = kind == SourceKind.OPAQUE ? Credentials.MASK : source.getValue(written);
      if (text != null) {
        values.add(valueOf(written, text, rank));
      }
    }
    values.sort(Comparator.comparingInt(WrittenValue::level).reversed());
    return values;
  }

  private WrittenValue valueOf(String written, String text, int rank) {
    String variable = listsVariables() ? asVariable(written) : "";
    String origin = name;
    boolean isSecret = usesHandler(text) || ALWAYS_SECRET.matcher(written).matches();
    switch (kind) {
      case FILE -> isSecret |= Objects.requireNonNull(file).holdsSecrets();
      case VARIABLES -> {
        // The app may have made this source from a map of its own.
        isSecret |= !variables.containsKey(variable);
        origin = LayerEntry.VARIABLE + variables.getOrDefault(variable, variable);
      }
      case PROPERTIES -> origin = "-D" + written;
      case KEYCLOAK_ARGUMENTS -> origin = "argument --" + written.replaceFirst("^kc\\.", "");
      case KEYCLOAK_VARIABLES -> origin = LayerEntry.VARIABLE + asVariable(written);
      case OPAQUE -> {}
    }
    return new WrittenValue(text, kind, rank, origin, lineOf(written, text), isSecret, variable);
  }

  private int lineOf(String written, String text) {
    if (file == null) {
      return 0;
    }
    int line = file.lineOf(listsVariables() ? asVariable(written) : written, text);
    if (line == 0 && source instanceof ConfigValueConfigSource withLines) {
      return Math.max(0, withLines.getConfigValue(written).getLineNumber());
    }
    return line;
  }

  /** Returns its row of the status, under a name that may say which config it belongs to. */
  /** Returns those that have more keys than a look may list. */
  static Set<AppSource> tooLargeAmong(List<AppSource> sources) {
    return LookBudget.beyond(LookBudget.keys(), sources, one -> one.listed.size());
  }

  SourceStatus status(String shownAs) {
    int keys = listed.size();
    if (!failure.isEmpty()) {
      return SourceStatus.notUnderstood(shownAs, "listing its keys failed with " + failure);
    }
    if (file != null && file.isTooLarge()) {
      return new SourceStatus(
          shownAs,
          "observed",
          keys,
          null,
          "",
          "the file is too large to compare with what is on disk");
    } else if (file != null && file.path() != null) {
      try {
        List<String> differing =
            file.differingOnDisk().stream()
                .map(profiles::activeName)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        if (!differing.isEmpty()) {
          return SourceStatus.changedOnDisk(shownAs, keys, null, differing);
        }
      } catch (IOException | ReflectiveOperationException | IllegalArgumentException e) {
        String note = "it is now missing or can't be read";
        return new SourceStatus(shownAs, "changed on disk", keys, null, "", note);
      }
    }
    String note = kind == SourceKind.OPAQUE ? "it is no plain file, so its values are masked" : "";
    return new SourceStatus(shownAs, "observed", keys, null, "", note);
  }
}
