package dev.lamina.runtime;

import dev.lamina.Config;
import dev.lamina.ConfigException;
import dev.lamina.Converter;
import dev.lamina.runtime.internal.bind.Shapes;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.engine.Setup;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.source.FixedSources;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.source.Resources;
import dev.lamina.runtime.internal.source.SourceSet;
import dev.lamina.runtime.internal.source.Sources;
import dev.lamina.runtime.internal.tomcat.WebApps;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.view.ChainedSource;
import dev.lamina.spi.Source;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Builds a configuration without the agent. Sources are layered in the order in which they are
 * added, so the last wins; variables, properties, arguments and overrides lie above them all.
 *
 * <pre>{@code
 * try (LoadedConfig config = ConfigBuilder.standard().source("db.yaml").arguments(args).build()) {
 *   Pool pool = config.get("db:pool", Pool.class);
 * }
 * }</pre>
 */
public final class ConfigBuilder {
  private final boolean standard;
  private final OptionsReader options = new OptionsReader();
  private final List<Function<Sources, SourceSet>> sources = new ArrayList<>();
  private final List<Converter<?>> converters = new ArrayList<>();
  private List<String> arguments = List.of();
  private @Nullable Map<String, String> variables;
  private @Nullable ClassLoader loader;

  private ConfigBuilder(boolean standard) {
    this.standard = standard;
  }

  /**
   * Starts with what the agent reads: {@code appsettings.*}, user secrets, variables and system
   * properties, and the options among those.
   */
  public static ConfigBuilder standard() {
    return new ConfigBuilder(true);
  }

  /** Starts with nothing: no file, variable or property is read unless it is added. */
  public static ConfigBuilder empty() {
    return new ConfigBuilder(false);
  }

  /** Returns a configuration of just these values, for a unit test. It need not be closed. */
  public static LoadedConfig of(Map<String, ?> values) {
    return empty().map(values).build();
  }

  /** Sets any of the agent's options by its name. One that is repeatable adds a value. */
  public ConfigBuilder option(String name, String value) {
    if (Option.named(name) == Option.SOURCE) {
      return source(value);
    }
    options.add(name, value, "ConfigBuilder");
    return this;
  }

  /** Sets the {@code environment} option. */
  public ConfigBuilder environment(String name) {
    return option(Option.ENVIRONMENT.label(), name);
  }

  /** Sets the {@code dir} option. */
  public ConfigBuilder directory(Path folder) {
    return option(Option.DIR.label(), folder.toString());
  }

  /** Adds a file, folder or store, written as for the {@code source} option. */
  public ConfigBuilder source(String location) {
    sources.add(all -> all.named(location));
    return this;
  }

  /** Adds a source of your own. The configuration closes it. */
  public ConfigBuilder source(Source source) {
    sources.add(all -> SourceSet.of(List.of(source), Layer.Kind.STORE, false));
    return this;
  }

  /**
   * Adds values from memory. A value may be a map, collection or array in turn, null removes the
   * key, and anything else counts as its {@code toString()}.
   */
  public ConfigBuilder map(Map<String, ?> values) {
    return fixed(Layer.Kind.STORE, constant(FixedSources.map("map", values)));
  }

  private static Function<Sources, Source> constant(Source source) {
    return all -> source;
  }

  /**
   * Reads a stream to its end now, and adds it like a file. The stream is left open.
   *
   * @param format a file ending, such as {@code yaml}
   */
  public ConfigBuilder stream(InputStream in, String format) {
    try {
      byte[] content = in.readNBytes(Limits.FILE_BYTES + 1);
      String ending = ending(format);
      return fixed(
          Layer.Kind.FILE,
          all -> FixedSources.bytes("stream." + ending, ending, content, all.formats()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** As {@link #stream}, for text. */
  public ConfigBuilder reader(Reader in, String format) {
    StringBuilder text = new StringBuilder();
    char[] piece = new char[8192];
    try {
      for (int count; text.length() <= Limits.FILE_BYTES && (count = in.read(piece)) >= 0; ) {
        text.append(piece, 0, count);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String content = text.toString();
    String ending = ending(format);
    return fixed(
        Layer.Kind.FILE,
        all -> FixedSources.text("reader." + ending, ending, content, all.formats()));
  }

  private static String ending(String format) {
    return format.replace(".", "").toLowerCase(Locale.ROOT);
  }

  private ConfigBuilder fixed(Layer.Kind kind, Function<Sources, Source> source) {
    sources.add(all -> SourceSet.of(List.of(source.apply(all)), kind, false));
    return this;
  }

  /** Adds another configuration, or a section of one, and follows its changes. */
  public ConfigBuilder config(Config other) {
    sources.add(all -> SourceSet.of(List.of(new ChainedSource(other)), Layer.Kind.STORE, false));
    return this;
  }

  /** Uses these as the environment variables, in place of the process's own. */
  public ConfigBuilder variables(Map<String, String> values) {
    variables = Map.copyOf(values);
    return this;
  }

  /** Uses these as the app's arguments. */
  public ConfigBuilder arguments(String... values) {
    arguments = List.of(values);
    return this;
  }

  /** Adds a conversion from trimmed text, which beats every other for that type. */
  public <T> ConfigBuilder converter(Class<T> type, Function<String, ? extends T> conversion) {
    converters.add(
        0,
        new Converter<T>() {
          @Override
          public Class<T> type() {
            return type;
          }

          @Override
          public T convert(String text) {
            return conversion.apply(text);
          }
        });
    return this;
  }

  /** Sets the loader of resources and providers. The default is the thread's context loader. */
  public ConfigBuilder classLoader(ClassLoader classLoader) {
    loader = classLoader;
    return this;
  }

  /**
   * Loads everything, and starts to watch it unless the {@code watch} option is {@code false}.
   *
   * @throws ConfigException listing every problem of the options and sources
   */
  public LoadedConfig build() {
    ProcessInfo own = standard ? ProcessInfo.current(arguments) : ProcessInfo.none();
    ProcessInfo process =
        new ProcessInfo(
            variables == null ? own.variables() : variables,
            own.properties(),
            standard ? own.arguments() : arguments);
    Options all = options.read(process.properties(), process.variables());
    ClassLoader app = loader != null ? loader : Thread.currentThread().getContextClassLoader();
    app = app != null ? app : ConfigBuilder.class.getClassLoader();
    Setup setup =
        new Setup(all, process, Resources.of(app), new Slf4jLog(all.isOn(Option.VERBOSE)))
            .appLoader(app)
            .stoppedLoaders(new WebApps())
            .shapes(new Shapes(List.copyOf(converters), null));
    sources.forEach(setup::add);
    return new EngineConfig(Engine.start(standard ? setup : setup.withoutDefaultFiles()));
  }
}
