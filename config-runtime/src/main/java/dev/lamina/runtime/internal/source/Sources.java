package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes the sources of one configuration: the default ones, and those that are named. */
public final class Sources {
  private final Options options;
  private final Environments environments;
  private final Resources resources;
  private final Extensions extensions;
  private final Formats formats;
  private final Settings settings;

  /** Gives a source the current values of the local layers. */
  public interface Settings {
    @Nullable String local(String key);
  }

  public Sources(
      Options options,
      Environments environments,
      Resources resources,
      ClassLoader appLoader,
      Settings settings) {
    this.options = options;
    this.environments = environments;
    this.resources = resources;
    this.extensions = new Extensions(options.path(Option.EXTENSIONS), appLoader);
    this.formats = new Formats(options.encoding(), extensions);
    this.settings = settings;
  }

  public Formats formats() {
    return formats;
  }

  /** Returns the {@code appsettings} files: on the class path, then in the {@code dir} folder. */
  public List<SourceSet> defaults() {
    Variants variants = Variants.ofDefaults(environments, formats);
    return List.of(
        SourceSet.of(resources("", variants, null), Layer.Kind.FILE, true),
        new FileSet(options.directory(), "", variants, null, formats));
  }

  /** Returns the user secrets, which only {@code Development} has. */
  public List<SourceSet> userSecrets(ProcessInfo process) {
    return environments.indexOf("Development") >= 0
        ? List.of(new UserSecrets(context(), process, formats))
        : List.of();
  }

  /** Returns what one {@code source} option means. */
  public SourceSet named(String option) {
    return locations().setOf(option);
  }

  boolean namesFile(String option) {
    return locations().namesFile(option);
  }

  private Locations locations() {
    return new Locations(this, options, environments, extensions);
  }

  List<Source> resources(String folder, Variants variants, @Nullable String format) {
    Map<String, Source> ordered = new TreeMap<>();
    try {
      for (Map.Entry<String, byte[]> file : resources.find(folder, variants).entrySet()) {
        String name = file.getKey();
        ordered.put(
            String.valueOf(variants.order(name)),
            FixedSources.bytes(
                "classpath:" + folder + name,
                format == null ? Variants.formatOf(name) : format,
                file.getValue(),
                formats));
      }
    } catch (IOException e) {
      ordered.put("", FixedSources.refused("classpath:" + folder, "can't be searched: " + e));
    }
    return new ArrayList<>(ordered.values());
  }

  public SourceContext context() {
    return new ProviderContext(
        settings, environments.last(), options.directory(), extensions, formats);
  }
}
