package dev.lamina.integrations.micronaut;

import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.ConfigAdapter;
import dev.lamina.integrations.adapter.HookCall;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.AppConfig;
import dev.lamina.runtime.internal.observe.AppConfig.Kind;
import dev.lamina.runtime.internal.observe.AppConfig.Source;
import dev.lamina.runtime.internal.observe.AppConfig.Value;
import dev.lamina.runtime.internal.observe.AppConfig.Written;
import dev.lamina.runtime.internal.observe.AppFile;
import dev.lamina.runtime.internal.observe.AppFiles;
import dev.lamina.runtime.internal.observe.Look;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.source.SystemNames;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import io.micronaut.context.env.Environment;
import io.micronaut.context.env.PropertySource;
import io.micronaut.context.exceptions.ConfigurationException;
import io.micronaut.core.naming.NameUtils;
import java.io.File;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One copy of Micronaut. It holds each running {@code Environment} weakly. */
public final class MicronautAdapter extends ConfigAdapter {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^:${}]++)");
  private static final List<String> ENDINGS = List.of("properties", "yml", "yaml", "json", "toml");
  private static final List<String> OF_PROCESS = List.of("env", "system", "cli");

  private final List<WeakReference<Environment>> running = new CopyOnWriteArrayList<>();
  private final AppFiles files = new AppFiles();
  private volatile boolean isLate;

  public MicronautAdapter(AgentServices agent) {
    super(agent, MicronautIntegration.DESCRIPTION);
  }

  @Override
  protected boolean note(HookCall call) {
    Environment environment = call.self(Environment.class);
    running.removeIf(known -> known.refersTo(null) || known.refersTo(environment));
    if (call.name().equals(MicronautIntegration.STARTED)) {
      // The main one stands first, and the app's own starts after that of a config client.
      running.add(0, new WeakReference<>(environment));
      for (PropertySource source : environment.getPropertySources()) {
        AppFile unused = fileOf(source, environment, true);
      }
    }
    return true;
  }

  @Override
  protected void find(List<Class<?>> loaded) {
    isLate = true;
  }

  @Override
  public List<SourceStatus> remarks() {
    String why =
        "attach can't find an Environment that has started; add its files with --observe classpath:application.yml";
    return isLate && running.isEmpty()
        ? List.of(SourceStatus.notUnderstood("app: " + description(), why))
        : List.of();
  }

  /** A source is named as its resource without the ending, or as the path of its file. */
  private @Nullable AppFile fileOf(
      PropertySource source, Environment environment, boolean isJustLoaded) {
    String name = source.getName();
    if (OF_PROCESS.contains(name)
        || !source.getClass().getName().startsWith("io.micronaut.context.env.")) {
      return null;
    }
    for (String ending : ENDINGS) {
      String whole =
          (name.endsWith("." + ending) ? name : name + "." + ending)
              .replaceFirst("^(classpath|file):", "");
      try {
        URL resource = environment.getClassLoader().getResource(whole);
        URL url =
            resource != null || !new File(whole).isFile()
                ? resource
                : new File(whole).toURI().toURL();
        if (url != null) {
          String shown = resource == null ? null : whole;
          return isJustLoaded
              ? files.noteLatest(url, shown, ending)
              : files.note(url, shown, ending);
        }
      } catch (IOException noFile) {
        return null;
      }
    }
    return null;
  }

  @Override
  public long version() {
    // A refresh replaces the sources.
    return super.version()
        + environments()
            .flatMap(one -> one.getPropertySources().stream())
            .mapToLong(System::identityHashCode)
            .sum();
  }

  private Stream<Environment> environments() {
    return running.stream().map(WeakReference::get).filter(Objects::nonNull);
  }

  @Override
  public List<AppConfig> read(Look look) {
    return look.isReal() ? environments().map(one -> configOf(one, look)).toList() : List.of();
  }

  /** One of Micronaut's sources, with its own spelling of each key that it sets. */
  private record Part(
      PropertySource given, Source source, @Nullable AppFile file, Map<Key, String> names) {}

  private AppConfig configOf(Environment environment, Look look) {
    List<Part> parts = new ArrayList<>();
    for (PropertySource given :
        environment.getPropertySources().stream()
            .sorted(Comparator.comparingInt(PropertySource::getOrder))
            .toList()) {
      Map<Key, String> names = new LinkedHashMap<>();
      given.forEach(name -> names.put(Key.of(name), name));
      AppFile file = fileOf(given, environment, false);
      String shown = Credentials.maskInside(given.getName());
      Kind kind = OF_PROCESS.contains(given.getName()) ? Kind.PROCESS : look.kindOfUnknown(shown);
      parts.add(
          0,
          new Part(
              given,
              file != null ? file.asSource(look, Kind.FILE) : new Source(shown, kind, names.size()),
              file,
              names));
    }
    String context = String.join(",", environment.getActiveNames());
    return new AppConfig(
        context.isEmpty() ? "Micronaut" : context,
        false,
        parts.stream().map(Part::source).toList(),
        tooLarge -> valuesOf(environment, parts, tooLarge, look.own()));
  }

  private static List<Value> valuesOf(
      Environment environment, List<Part> parts, Set<Source> tooLarge, Snapshot own) {
    Collection<String> names = namesOf(parts, tooLarge, own);
    // An item of a list may be set under a name of its own, so all that is written is gathered
    // first.
    Map<Key, List<Written>> written = new HashMap<>();
    parts.forEach(part -> names.forEach(name -> addWritten(part, name, written)));
    List<Value> values = new ArrayList<>();
    for (String name : names) {
      AppConfig.flatten(
          name,
          resolved(environment, name),
          (key, text) -> {
            List<Written> all = written.remove(Key.of(key));
            if (all != null) {
              values.add(new Value(text, namesIn(all.get(0).entry()), all));
            }
          });
    }
    return values;
  }

  private static Collection<String> namesOf(List<Part> parts, Set<Source> tooLarge, Snapshot own) {
    Map<Key, String> names = new LinkedHashMap<>();
    List<String> variables = new ArrayList<>();
    for (int i = parts.size() - 1; i >= 0; i--) {
      Part part = parts.get(i);
      if (part.given.getName().equals("env")) {
        variables.addAll(part.names.values());
      } else if (!tooLarge.contains(part.source)) {
        part.names.forEach(names::putIfAbsent);
      }
    }
    variables.removeAll(
        names.values().stream().map(MicronautAdapter::variableOf).collect(Collectors.toSet()));
    // Lamina's own layer leaves out the system's variables.
    variables.stream()
        .filter(
            variable ->
                variable.matches("[A-Z0-9]+(_[A-Z0-9]+)+")
                    && own.node(Key.of(variable)).isAmbient())
        .map(variable -> variable.toLowerCase(Locale.ROOT).replace('_', '.'))
        .forEach(name -> names.putIfAbsent(Key.of(name), name));
    names
        .values()
        .removeIf(name -> SystemNames.isJvmProperty(name) || OptionsReader.isOptionProperty(name));
    return names.values();
  }

  private static String variableOf(String name) {
    return NameUtils.hyphenate(name).toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_');
  }

  /** Asked for as a String, a value would go into a cache of the app's. */
  private static @Nullable Object resolved(Environment environment, String name) {
    try {
      // Injection asks with dashes, and in any other spelling gets what only that spelling has.
      return environment
          .getProperty(NameUtils.hyphenate(name), Object.class)
          .or(() -> environment.getProperty(name, Object.class))
          .orElse(null);
    } catch (ConfigurationException nothingResolvesAPlaceholder) {
      return "(a placeholder that nothing resolves)";
    }
  }

  /**
   * Returns the names that a value is built from, for masking. A variable's name is one, since it
   * may show a secret where the key does not.
   */
  private static List<String> namesIn(LayerEntry winner) {
    return winner.source().startsWith(LayerEntry.VARIABLE)
        ? List.of(winner.source().substring(LayerEntry.VARIABLE.length()))
        : PLACEHOLDER
            .matcher(String.valueOf(winner.value()))
            .results()
            .map(one -> one.group(1))
            .toList();
  }

  private static void addWritten(Part part, String name, Map<Key, List<Written>> written) {
    String own =
        part.names.get(Key.of(part.given.getName().equals("env") ? variableOf(name) : name));
    AppConfig.flatten(
        name,
        own == null ? null : part.given.get(own),
        (key, text) -> {
          Written one =
              switch (part.given.getName()) {
                case "env" -> part.source.has(key, text, LayerEntry.VARIABLE + own, 0);
                case "system" -> part.source.has(key, text, "-D" + own, 0);
                case "cli" -> part.source.has(key, text, "argument --" + own, 0);
                default ->
                    part.source.has(key, text, part.file == null ? 0 : part.file.at(key).line());
              };
          written.computeIfAbsent(Key.of(key), any -> new ArrayList<>()).add(one);
        });
  }
}
