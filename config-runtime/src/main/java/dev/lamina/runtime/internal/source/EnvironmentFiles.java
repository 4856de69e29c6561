package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.spi.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads the files as they would be read in other environments. It opens no store. */
public final class EnvironmentFiles {
  private final Options options;
  private final Resources resources;
  private final ClassLoader appLoader;

  public EnvironmentFiles(Options options, Resources resources, ClassLoader appLoader) {
    this.options = options;
    this.resources = resources;
    this.appLoader = appLoader;
  }

  /** Names the files that give other keys in some environments than in others. */
  public List<String> differing(Environments own, Environments others) {
    Map<String, List<Layer>> now = read(own);
    Map<String, List<Layer>> then = read(others);
    return Stream.concat(now.keySet().stream(), then.keySet().stream())
        .distinct()
        .filter(
            name ->
                !Layer.sameContent(
                    now.getOrDefault(name, List.of()), then.getOrDefault(name, List.of())))
        .toList();
  }

  /** Returns a file of each environment that has one, by its name in any case. */
  public Map<String, String> byEnvironment() {
    Sources factory = new Sources(options, Environments.NONE, resources, appLoader, key -> null);
    Map<String, String> files = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    setsOfFiles(factory).forEach(set -> set.addFilesByEnvironment(files));
    Variants packaged =
        Variants.ofDefaults(Environments.NONE, factory.formats()).inAnyEnvironment();
    try {
      packaged.addByEnvironment(resources.find("", packaged).keySet(), "classpath:", files);
    } catch (IOException reportedWhenLoading) {
      // The class path is searched for each load too.
    }
    return files;
  }

  private List<SourceSet> setsOfFiles(Sources factory) {
    List<SourceSet> sets = new ArrayList<>(factory.defaults());
    options.all(Option.SOURCE).stream()
        .filter(factory::namesFile)
        .forEach(location -> sets.add(factory.named(location)));
    return sets;
  }

  private Map<String, List<Layer>> read(Environments environments) {
    List<SourceSet> sets =
        setsOfFiles(new Sources(options, environments, resources, appLoader, key -> null));
    Map<String, List<Layer>> byName = new LinkedHashMap<>();
    for (SourceSet set : sets) {
      for (Source source : set.sources()) {
        byName.put(source.name(), Reading.of(source, set.kind(), environments).layers());
      }
    }
    return byName;
  }
}
