package dev.lamina.integrations.microprofile;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.AppConfig;
import dev.lamina.runtime.internal.observe.Look;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.source.SystemNames;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.watch.StackTraces;
import io.smallrye.config.ConfigValueConfigSource;
import io.smallrye.config.EnvConfigSource;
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
  private final String prefix;
  private final boolean isOpaque;
  private final boolean holdsSecrets;
  final AppConfig.Source shown;

  /** By active name, the names under which the source lists it. */
  private final Map<String, Set<String>> listed = new TreeMap<>();

  /** The process's variables, by {@link #asVariable}. */
  private final Map<String, String> variables = new HashMap<>();

  private AppSource(
      ConfigSource source, Profiles profiles, RunningConfig config, String prefix, Look look) {
    this.source = source;
    this.prefix = prefix;
    this.kind = SourceKind.of(source);
    this.file = SourceFile.of(source);
    this.name = nameOf(source, kind, file);
    this.profiles = profiles;
    boolean isUnmasked = look.isUnmasked(prefix + name);
    this.isOpaque = kind == SourceKind.OPAQUE && !isUnmasked;
    this.holdsSecrets = file != null && file.holdsSecrets() && !isUnmasked;
    String failure = "";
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
    AppConfig.Kind shownKind =
        switch (kind) {
          case FILE, OPAQUE ->
              isOpaque || holdsSecrets ? AppConfig.Kind.SECRET : AppConfig.Kind.FILE;
          case DEFAULTS -> AppConfig.Kind.DEFAULTS;
          default -> AppConfig.Kind.PROCESS;
        };
    this.shown =
        new AppConfig.Source(prefix + name, shownKind, listed.size())
            .comparedBy(file == null ? null : file.onDisk(profiles, config));
    if (!failure.isEmpty()) {
      AppConfig.Source unused = shown.notUnderstood("listing its keys failed with " + failure);
    }
  }

  /** Returns a config's sources, highest first. */
  static List<AppSource> allOf(RunningConfig running, String prefix, Look look) {
    Profiles profiles = new Profiles(running.config().getProfiles());
    List<AppSource> all = new ArrayList<>();
    running
        .config()
        .getConfigSources()
        .forEach(source -> all.add(new AppSource(source, profiles, running, prefix, look)));
    return all;
  }

  private static String nameOf(ConfigSource source, SourceKind kind, @Nullable SourceFile file) {
    return switch (kind) {
      case FILE -> Objects.requireNonNull(file).name();
      case VARIABLES -> "environment variables";
      case PROPERTIES -> "system properties";
      case KEYCLOAK_ARGUMENTS -> "arguments";
      case KEYCLOAK_VARIABLES -> "KC_ variables";
      case OPAQUE, DEFAULTS -> shownName(String.valueOf(source.getName()));
    };
  }

  /** The name of a source may be an address with credentials. */
  private static String shownName(String sourceName) {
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

  boolean isOpaque() {
    return isOpaque;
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
  List<AppConfig.Written> valuesOf(String active) {
    Set<String> spellings = new TreeSet<>(listed.getOrDefault(active, Set.of()));
    if (listsVariables() || kind == SourceKind.PROPERTIES) {
      // A variable answers to names that its source does not list.
      spellings.add(active);
      profiles.active().forEach(profile -> spellings.add("%" + profile + "." + active));
    }
    List<AppConfig.Written> values = new ArrayList<>();
    for (String written :
        spellings.stream().sorted(Comparator.comparingInt(profiles::rankOf).reversed()).toList()) {
      // To ask a vault for a value that the app does not use would be a read of our own.
      String text = isOpaque ? Credentials.MASK : source.getValue(written);
      if (text != null) {
        values.add(valueOf(active, written, text));
      }
    }
    return values;
  }

  private AppConfig.Written valueOf(String active, String written, String text) {
    String variable = asVariable(written);
    String origin =
        switch (kind) {
          case VARIABLES, KEYCLOAK_VARIABLES ->
              LayerEntry.VARIABLE + variables.getOrDefault(variable, variable);
          case PROPERTIES -> "-D" + written;
          case KEYCLOAK_ARGUMENTS -> "argument --" + written.replaceFirst("^kc\\.", "");
          case FILE, DEFAULTS, OPAQUE -> name;
        };
    boolean isSecret =
        holdsSecrets
            || usesHandler(text)
            || ALWAYS_SECRET.matcher(written).matches()
            // The app may have made this source from a map of its own.
            || (kind == SourceKind.VARIABLES && !variables.containsKey(variable));
    return new AppConfig.Written(
        shown,
        new LayerEntry(
            Key.of(active), text, false, isSecret, prefix + origin, lineOf(written, text)));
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
}
