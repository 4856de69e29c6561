package dev.lamina.runtime.internal.engine;

import dev.lamina.ConfigException;
import dev.lamina.runtime.internal.bindings.Bindings;
import dev.lamina.runtime.internal.commit.Committer;
import dev.lamina.runtime.internal.commit.Proposal;
import dev.lamina.runtime.internal.commit.Retries;
import dev.lamina.runtime.internal.notify.Problems;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.reload.LoadedSources;
import dev.lamina.runtime.internal.reload.RemoteReaders;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.source.Environments;
import dev.lamina.runtime.internal.source.IgnoredVariables;
import dev.lamina.runtime.internal.source.ProcessLayers;
import dev.lamina.runtime.internal.source.Sources;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Reads every source for the first time, in passes, and commits the result as version 1. */
final class FirstLoad {
  private final Setup setup;
  private final LoadedSources sources;
  private final Committer committer;
  private final Retries retries;
  private final Problems problems;

  FirstLoad(
      Setup setup, LoadedSources sources, Committer committer, Retries retries, Problems problems) {
    this.setup = setup;
    this.sources = sources;
    this.committer = committer;
    this.retries = retries;
    this.problems = problems;
  }

  /**
   * Must be called under the committer's lock.
   *
   * @throws ConfigException with every problem, unless the setup is tolerant
   */
  void run() {
    Options options = setup.options;
    Snapshot process = committer.snapshot();
    Sources factory = readFiles(sources.rules().environments());
    if (Environments.mayBeNamedIn(process, sources.offeredFiles())) {
      factory = readFiles(NamedEnvironments.find(setup, sources, process, problems));
    }
    sources.readOtherLocalSources();
    if (sources.hasRemote()) {
      sources.readRemote(
          new RemoteReaders(committer, retries, problems, options, factory.context(), setup.log));
    }
    List<Fault> faults = new ArrayList<>(sources.rules().strictly(options.faults()));
    faults.addAll(sources.faultsThatStopAStart());
    // A start that is refused anyway still lists what merging finds, but must leave no cache.
    Proposal first = sources.firstVersions();
    boolean isRefused = Fault.anyError(faults) && !setup.isTolerant;
    faults.addAll(isRefused ? first.applyTo(process).faults() : committer.load(first));
    if (Fault.anyError(faults) && !setup.isTolerant) {
      if (setup.checks != null) {
        faults.addAll(setup.checks.faultsIn(first.applyTo(process)));
      }
      throw new ConfigException(faults);
    }
    if (options.isOn(Option.VERBOSE)) {
      logSources();
    }
  }

  private Sources readFiles(Environments environments) {
    Sources factory =
        new Sources(setup.options, environments, setup.resources, setup.appLoader, sources);
    sources.readFiles(setup.sourceSets(factory), environments);
    return factory;
  }

  /**
   * Most starts have no variable that could be meant for a file's key, and load nothing for this.
   */
  void warnOfIgnoredVariables(Supplier<Snapshot> current, Bindings bindings) {
    Snapshot snapshot = current.get();
    List<LayerEntry> variables = new ArrayList<>(0);
    for (Layer layer : snapshot.layersOf(Layer.Kind.PROCESS)) {
      if (layer.name().equals(ProcessLayers.VARIABLES) && !snapshot.rules().splitsAtUnderscores()) {
        variables.addAll(layer.entriesThatMaySpellKeysOf(snapshot.layersOf(Layer.Kind.FILE)));
      }
    }
    if (!variables.isEmpty()) {
      problems.follow(IgnoredVariables.of(current, variables, setup.appLoader, bindings::isBound));
    }
  }

  private void logSources() {
    for (SourceStatus status : sources.statuses()) {
      if (status.lastSuccess() != null) {
        setup.log.detail(status.name() + ": " + status.state() + ", " + status.keys() + " keys");
      }
    }
  }
}
