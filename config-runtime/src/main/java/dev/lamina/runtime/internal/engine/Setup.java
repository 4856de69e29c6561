package dev.lamina.runtime.internal.engine;

import dev.lamina.runtime.internal.bind.Shapes;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.source.Resources;
import dev.lamina.runtime.internal.source.SourceSet;
import dev.lamina.runtime.internal.source.Sources;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.watch.Loop;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** All that an {@link Engine} takes from the outside. */
public final class Setup {
  final Options options;
  final ProcessInfo process;
  final Resources resources;
  final Log log;
  private final List<Function<Sources, SourceSet>> furtherSources = new ArrayList<>(0);
  Scheduler scheduler;
  Shapes shapes = new Shapes(List.of(), null);
  ClassLoader appLoader = ClassLoader.getSystemClassLoader();
  @Nullable Predicate<ClassLoader> stoppedLoaders;
  @Nullable BiConsumer<Thread, Thread.UncaughtExceptionHandler> handlerSetter;
  private boolean hasDefaultFiles = true;
  boolean hasFileEvents = true;
  boolean isTolerant;
  boolean recordsReads;
  @Nullable StartChecks checks;

  public Setup(Options options, ProcessInfo process, Resources resources, Log log) {
    this.options = options;
    this.process = process;
    this.resources = resources;
    this.log = log;
    this.scheduler = new Loop(log);
  }

  /** Leaves out {@code appsettings.*} and the user secrets. */
  public Setup withoutDefaultFiles() {
    hasDefaultFiles = false;
    return this;
  }

  /** Adds a source above those of the {@code source} option. */
  public Setup add(Function<Sources, SourceSet> source) {
    furtherSources.add(source);
    return this;
  }

  /** Starts with whatever can be read, and reports the rest, rather than refusing to start. */
  public Setup tolerant() {
    isTolerant = true;
    return this;
  }

  public Setup checks(StartChecks ofSettings) {
    checks = ofSettings;
    return this;
  }

  /** Notes which code reads which keys, for operators. That needs the loop's thread. */
  public Setup recordingReads() {
    recordsReads = true;
    return this;
  }

  /** Sets the way to give a handler to a thread of the JDK's that ignores the usual one. */
  public Setup handlerSetter(BiConsumer<Thread, Thread.UncaughtExceptionHandler> setter) {
    handlerSetter = setter;
    return this;
  }

  public Setup shapes(Shapes factory) {
    shapes = factory;
    return this;
  }

  /** Sets the loader in which providers of sources and formats are found. */
  public Setup appLoader(ClassLoader loader) {
    appLoader = loader;
    return this;
  }

  /** Runs on another clock, and so without file events, which keep real time. */
  public Setup scheduler(Scheduler clock) {
    scheduler = clock;
    hasFileEvents = false;
    return this;
  }

  /** Sets how to tell the loader of an undeployed app, whose bindings then have no say. */
  public Setup stoppedLoaders(Predicate<ClassLoader> isStopped) {
    stoppedLoaders = isStopped;
    return this;
  }

  /** Returns the sources in layer order, lowest first. */
  List<SourceSet> sourceSets(Sources sources) {
    List<SourceSet> sets = new ArrayList<>(hasDefaultFiles ? sources.defaults() : List.of());
    for (String location : options.all(Option.SOURCE)) {
      sets.add(sources.named(location));
    }
    for (Function<Sources, SourceSet> further : furtherSources) {
      sets.add(further.apply(sources));
    }
    sets.addAll(hasDefaultFiles ? sources.userSecrets(process) : List.of());
    return sets;
  }
}
