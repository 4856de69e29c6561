package dev.lamina.runtime.internal.engine;

import dev.lamina.runtime.internal.notify.Problems;
import dev.lamina.runtime.internal.reload.LoadedSources;
import dev.lamina.runtime.internal.source.Environments;
import dev.lamina.runtime.internal.source.ProfileKeys;
import dev.lamina.runtime.internal.source.Sources;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds the environments that Spring's keys name. A start that has no such key never loads it. */
final class NamedEnvironments {
  private NamedEnvironments() {}

  /**
   * Reads the files once more, in no environment, since only those that count in all may name any.
   *
   * @param sources as read in the environments that are given from outside, or in the default
   */
  static Environments find(
      Setup setup, LoadedSources sources, Snapshot process, Problems problems) {
    Environments outside = sources.rules().environments();
    List<Layer> before = sources.offeredFiles();
    Environments none = outside.withNames(List.of());
    Sources factory = new Sources(setup.options, none, setup.resources, setup.appLoader, sources);
    sources.readFiles(setup.sourceSets(factory), none);
    List<Layer> base = sources.offeredFiles();
    ProfileKeys keys = new ProfileKeys(process.withSources(base));
    Environments named = keys.resolve(outside);
    if (!named.names().containsAll(outside.names())) {
      Set<String> variants = new LinkedHashSet<>();
      before.forEach(layer -> variants.add(layer.name()));
      base.forEach(layer -> variants.remove(layer.name()));
      if (named.names().stream().noneMatch(outside.last()::equalsIgnoreCase)) {
        variants.forEach(file -> problems.report(keys.leftOut(file, named)));
      }
    }
    return named;
  }
}
