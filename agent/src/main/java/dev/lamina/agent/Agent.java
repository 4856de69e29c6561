package dev.lamina.agent;

import dev.lamina.ConfigException;
import dev.lamina.Problem;
import dev.lamina.agent.api.ApiProvider;
import dev.lamina.agent.hook.FrameworkHooks;
import dev.lamina.agent.weave.FieldTransformer;
import dev.lamina.boot.Bridge;
import dev.lamina.integrations.levels.LevelBinding;
import dev.lamina.runtime.internal.bind.Shapes;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.check.CheckAtStart;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.engine.Setup;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.scan.ScannedAnnotations;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.source.ProcessLayers;
import dev.lamina.runtime.internal.source.Resources;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tomcat.WebApps;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Loads the configuration, and connects it to the JVM. */
public class Agent implements BiConsumer<@Nullable String, Instrumentation> {
  /** EX_CONFIG of sysexits.h. */
  private static final int BAD_CONFIGURATION = 78;

  /** The agent in a JVM that is already running, which nothing may end. */
  public static final class Late extends Agent {
    @Override
    boolean isLate() {
      return true;
    }
  }

  /**
   * The agent that a test runner loads. The runner's arguments and class path are not the tests'.
   */
  public static final class InTests extends Agent {
    @Override
    AppArguments appArguments() {
      return AppArguments.NONE;
    }

    @Override
    Setup setup(Options options, ProcessInfo process, Stderr log) {
      ClassLoader tests = Thread.currentThread().getContextClassLoader();
      return new Setup(options, process, Resources.of(tests), log).appLoader(tests);
    }

    @Override
    String remedyForEarlyClasses() {
      return "Surefire before 3.6.1 may do that to a test class, so use a later one, move the field to a nested class, or give it -javaagent:lamina.jar";
    }

    @Override
    void refuse(List<Problem> problems, Stderr log) {
      throw new IllegalStateException(
          "Lamina did not start:\n"
              + problems.stream().map(Problem::toString).collect(Collectors.joining("\n")));
    }
  }

  boolean isLate() {
    return false;
  }

  AppArguments appArguments() {
    return AppArguments.ofThisJvm();
  }

  @Nullable String remedyForEarlyClasses() {
    return null;
  }

  Setup setup(Options options, ProcessInfo process, Stderr log) {
    return new Setup(options, process, Resources.of(Launch.classPath(), options.directory()), log);
  }

  void refuse(List<Problem> problems, Stderr log) {
    for (Problem problem : problems) {
      log.print(problem.toString());
    }
    if (!isLate()) {
      log.warn("the app was not started, because of the configuration problems above");
      System.exit(BAD_CONFIGURATION);
    }
  }

  @Override
  public final void accept(@Nullable String argument, Instrumentation jvm) {
    AppArguments arguments = appArguments();
    ProcessInfo process = ProcessInfo.current(arguments.words());
    Options options =
        new OptionsReader().agentArgument(argument).read(process.properties(), process.variables());
    if (options.isOn(Option.ENABLED)) {
      start(process, arguments.guessed(), options, jvm);
    }
  }

  private void start(
      ProcessInfo process, int guessedArguments, Options options, Instrumentation jvm) {
    Stderr log = new Stderr(options.isOn(Option.VERBOSE));
    ScannedAnnotations annotations = new ScannedAnnotations();
    Setup setup =
        setup(options, process, log)
            .stoppedLoaders(new WebApps())
            .handlerSetter(new JdkThreadHandlers(jvm))
            .shapes(new Shapes(List.of(), new ModuleOpener(jvm), annotations));
    setup =
        options.is(Option.JMX, "off") && !options.isGiven(Option.FLEET)
            ? setup
            : setup.recordingReads();
    CheckAtStart check = null;
    if (options.is(Option.CHECK, "start") && isLate()) {
      log.warn("check=start does nothing in a JVM that is running; use `lamina check --app`");
    } else if (options.is(Option.CHECK, "start")) {
      check = CheckAtStart.addTo(setup, Launch.classPath(), options.isOn(Option.STRICT));
    }
    List<Fault> doubts = ProcessLayers.cutArguments(process, guessedArguments, options);
    try {
      Engine engine = Engine.start(isLate() ? setup.tolerant() : setup);
      for (Fault doubt : doubts) {
        engine.report(doubt);
      }
      // The engine has printed them, so a refusal from here on need not.
      doubts = List.of();
      connect(engine, annotations, check, process, jvm);
    } catch (ConfigException refusal) {
      List<Problem> problems = new ArrayList<>(doubts);
      problems.addAll(refusal.problems());
      refuse(problems, log);
    }
  }

  private void connect(
      Engine engine,
      ScannedAnnotations annotations,
      @Nullable CheckAtStart check,
      ProcessInfo process,
      Instrumentation jvm) {
    LevelBinding levels = new LevelBinding(jvm);
    List<Binding<?>> bindings = List.of(SystemPropertyBinding.create(jvm), levels);
    if (isLate()) {
      engine.bindings().registerTolerantly(bindings);
    } else if (check == null) {
      engine.bindings().register(bindings);
    } else {
      check.registerOrListAll(bindings, engine);
    }
    if (!isLate()) {
      FieldTransformer.refuseSettingsLoadedEarlier(jvm, remedyForEarlyClasses());
    }
    FieldTransformer.install(engine, annotations, check, jvm, isLate());
    FrameworkHooks.install(engine, levels, jvm, isLate());
    ApiProvider api = new ApiProvider(engine);
    Bridge.tests = api.tests();
    Bridge.config = api;
    if (check != null) {
      check.run(engine);
    }
    if (isLate()) {
      engine.operatorView().addBlindSpot("reads from before the attach are not known");
    }
    OperatorWatch.start(engine, levels, process, jvm, isLate());
    if (engine.options().isGiven(Option.FLEET)) {
      FleetStart.begin(engine, levels, isLate());
    }
  }
}
