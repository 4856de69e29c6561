package dev.lamina.integrations.hadoop;

import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.ConfigAdapter;
import dev.lamina.integrations.adapter.HookCall;
import dev.lamina.integrations.adapter.PrivateFields;
import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.format.HadoopXml;
import dev.lamina.runtime.internal.observe.AppConfig;
import dev.lamina.runtime.internal.observe.AppConfig.Kind;
import dev.lamina.runtime.internal.observe.AppConfig.Source;
import dev.lamina.runtime.internal.observe.AppConfig.Value;
import dev.lamina.runtime.internal.observe.AppConfig.Written;
import dev.lamina.runtime.internal.observe.AppFile;
import dev.lamina.runtime.internal.observe.AppFiles;
import dev.lamina.runtime.internal.observe.Look;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.spi.Entries;
import java.io.IOException;
import java.net.URL;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * One copy of Hadoop. An app makes thousands of {@code Configuration} objects, so this keeps none.
 * It notes the files that they load, and merges those by Hadoop's rules.
 */
public final class HadoopAdapter extends ConfigAdapter {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^}$ ]+)}");
  private static final Pattern OF_ENVIRONMENT = Pattern.compile("env\\.([^:-]+)(?:(:?)-(.*))?");
  private static final int MOST_SUBSTITUTIONS = 20;

  private final AppFiles files = new AppFiles();

  public HadoopAdapter(AgentServices agent) {
    super(agent, HadoopIntegration.DESCRIPTION);
  }

  @Override
  protected boolean note(HookCall call) {
    String address = call.nullableArgument(1, String.class);
    int known = files.all().size();
    try {
      // A stream has no address, and a job's own file is one of thousands.
      if (address != null && !address.endsWith("/job.xml")) {
        add(address.matches("[a-z]{2,}:.*") ? new URL(address) : Path.of(address).toUri().toURL());
      }
    } catch (IOException | InvalidPathException isNoLocalFile) {
      return false;
    }
    return files.all().size() > known;
  }

  private void add(@Nullable URL url) {
    if (url != null) {
      AppFile unused = files.note(url, null, "hadoop");
    }
  }

  @Override
  protected void find(List<Class<?>> loaded) {
    Object names = new PrivateFields(agent).read(Configuration.class, "defaultResources", null);
    for (Object name : (List<?>) Objects.requireNonNull(names)) {
      add(Configuration.class.getClassLoader().getResource(name.toString()));
    }
    files.all().forEach(AppFile::wasKeptLate);
  }

  private record Loaded(AppFile file, HadoopXml.Property property) {}

  @Override
  public List<AppConfig> read(Look look) {
    if (!look.isReal()) {
      return List.of();
    }
    Map<AppFile, Source> byFile = new LinkedHashMap<>();
    List<Loaded> inOrder = new ArrayList<>();
    // A default file lies below the site files, even if Hadoop has loaded it after them.
    files.all().stream()
        .sorted(Comparator.comparing(one -> !isDefaults(one)))
        .forEach(file -> load(file, byFile, inOrder, look));
    List<Source> sources = new ArrayList<>(byFile.values());
    Collections.reverse(sources);
    return List.of(new AppConfig(sources, tooLarge -> valuesOf(inOrder, byFile, tooLarge)));
  }

  /** An included file's properties stand in the place of the include. */
  private void load(AppFile file, Map<AppFile, Source> byFile, List<Loaded> inOrder, Look look) {
    if (byFile.putIfAbsent(file, file.asSource(look, isDefaults(file) ? Kind.DEFAULTS : Kind.FILE))
        == null) {
      for (HadoopXml.Property property : propertiesOf(file)) {
        if (property.isInclude()) {
          includedBy(file, property.value()).ifPresent(other -> load(other, byFile, inOrder, look));
        } else {
          inOrder.add(new Loaded(file, property));
        }
      }
    }
  }

  private Optional<AppFile> includedBy(AppFile file, String address) {
    try {
      URL resource = Configuration.class.getClassLoader().getResource(address);
      return Optional.ofNullable(
          files.note(
              resource != null ? resource : new URL(file.address(), address), null, "hadoop"));
    } catch (IOException isNoLocalFile) {
      return Optional.empty();
    }
  }

  private static boolean isDefaults(AppFile file) {
    return file.name().endsWith("-default.xml");
  }

  private List<Value> valuesOf(
      List<Loaded> inOrder, Map<AppFile, Source> byFile, Set<Source> tooLarge) {
    Map<String, List<Written>> byName = new LinkedHashMap<>();
    Set<String> finals = new HashSet<>();
    for (Loaded one : inOrder) {
      HadoopXml.Property property = one.property;
      Source source = Objects.requireNonNull(byFile.get(one.file));
      for (String name : namesOf(property.name())) {
        if (!property.value().isEmpty() && !tooLarge.contains(source)) {
          List<Written> written = byName.computeIfAbsent(name, any -> new ArrayList<>());
          written.add(
              finals.contains(name) ? written.size() : 0,
              source.has(name, property.value(), property.line()));
        }
        if (property.isFinal()) {
          finals.add(name);
        }
      }
    }
    List<Value> values = new ArrayList<>();
    for (List<Written> written : byName.values()) {
      List<String> builtFrom = new ArrayList<>();
      values.add(new Value(expand(textOf(written), byName, builtFrom), builtFrom, written));
    }
    return values;
  }

  private static String textOf(List<Written> written) {
    return String.valueOf(written.get(0).entry().value());
  }

  private static List<HadoopXml.Property> propertiesOf(AppFile file) {
    try {
      Entries errors = new LayerBuilder(file.name(), Layer.Kind.OBSERVED).root();
      return HadoopXml.propertiesOf(
          new Formats(null, List.of()).decode(file.content(), errors), errors);
    } catch (IOException | LayerBuilder.Stopped itsRowSaysSo) {
      return List.of();
    }
  }

  /**
   * A deprecated name sets those that have replaced it. To ask Hadoop for them would log a warning.
   */
  private List<String> namesOf(String name) {
    if (!Configuration.isDeprecated(name)) {
      return List.of(name);
    }
    PrivateFields fields = new PrivateFields(agent);
    Object context =
        ((AtomicReference<?>)
                Objects.requireNonNull(
                    fields.read(Configuration.class, "deprecationContext", null)))
            .get();
    Object info =
        ((Map<?, ?>) fields.of(Objects.requireNonNull(context), "deprecatedKeyMap")).get(name);
    return List.of((String[]) fields.of(Objects.requireNonNull(info), "newKeys"));
  }

  /** A variable is one of the environment, or else a system property, or else a key. */
  private static String expand(
      String written, Map<String, List<Written>> byName, List<String> builtFrom) {
    String text = written;
    Matcher variable = VARIABLE.matcher(text);
    for (int count = 0; count < MOST_SUBSTITUTIONS && variable.reset(text).find(); count++) {
      Matcher environment = OF_ENVIRONMENT.matcher(variable.group(1));
      String name = environment.matches() ? environment.group(1) : variable.group(1);
      String value = environment.matches() ? System.getenv(name) : System.getProperty(name);
      if (environment.matches()
          && (value == null || (value.isEmpty() && ":".equals(environment.group(2))))) {
        value = environment.group(3);
      }
      List<Written> ofKey = byName.get(variable.group(1));
      value = value == null && ofKey != null ? textOf(ofKey) : value;
      builtFrom.add(name);
      if (value == null || value.contains(variable.group())) {
        break;
      }
      text = text.substring(0, variable.start()) + value + text.substring(variable.end());
    }
    return text;
  }
}
