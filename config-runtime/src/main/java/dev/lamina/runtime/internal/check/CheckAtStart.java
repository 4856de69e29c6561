package dev.lamina.runtime.internal.check;

import dev.lamina.ConfigException;
import dev.lamina.Problem;
import dev.lamina.runtime.internal.bind.GivenKeys;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.engine.Setup;
import dev.lamina.runtime.internal.engine.StartChecks;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * The option {@code check=start}: it checks all of the app's settings before {@code main}, and
 * stands in for each class until that initializes.
 */
public final class CheckAtStart implements StartChecks {
  private record Slips(List<Layer> files, List<Fault> faults) {}

  private final App app;
  private final boolean isStrict;
  private final MistypedKeys mistypedKeys;

  /** Keeps the stand-ins alive, since the engine holds its bindings only weakly. */
  private final Map<String, List<WaitingSetting>> byClass = new ConcurrentHashMap<>();

  private Slips slips = new Slips(List.of(), List.of());

  private CheckAtStart(List<String> classPath, boolean isStrict) {
    this.app = App.onClassPath(classPath);
    this.isStrict = isStrict;
    this.mistypedKeys = new MistypedKeys(app);
  }

  /** Scans a class path, and has the result take part in a start. */
  public static CheckAtStart addTo(Setup setup, List<String> classPath, boolean isStrict) {
    CheckAtStart check = new CheckAtStart(classPath, isStrict);
    setup.checks(check);
    return check;
  }

  @Override
  public void declareSecrets(SecretKeys secrets) {
    app.declareSecrets(secrets);
  }

  @Override
  public List<Fault> faultsIn(Snapshot snapshot) {
    return strictly(SettingsCheck.of(app, snapshot, isStrict, GivenKeys.NONE));
  }

  private List<Fault> strictly(List<Fault> faults) {
    return isStrict ? Fault.asErrors(faults) : faults;
  }

  /** Registers the agent's own bindings. If they refuse, the settings' problems are listed too. */
  public void registerOrListAll(List<Binding<?>> bindings, Engine engine) {
    try {
      engine.bindings().register(bindings);
    } catch (ConfigException refusal) {
      run(engine, refusal.problems());
    }
  }

  /**
   * Checks the first version, and from then on each change.
   *
   * @throws ConfigException with every problem
   */
  public void run(Engine engine) {
    run(engine, List.of());
  }

  private void run(Engine engine, List<? extends Problem> earlier) {
    List<Fault> lasting = lastingWarnings(engine);
    List<Fault> errors = new ArrayList<>(earlier.stream().map(Fault.class::cast).toList());
    List<Fault> warnings = new ArrayList<>(lasting);
    warnings.addAll(slipsIn(engine.snapshot()));
    errors.addAll(strictly(warnings));
    List<WaitingSetting> all = app.settings().stream().map(WaitingSetting::new).toList();
    try {
      engine.bindings().register(all, app.keys(), Fault.anyError(errors) ? errors : List.of());
    } catch (ConfigException refusal) {
      // A warning often explains an error, as a mistyped key does a missing one.
      List<Problem> found = new ArrayList<>(refusal.problems());
      found.addAll(errors);
      faultsIn(engine.snapshot()).stream().filter(Fault::isWarning).forEach(found::add);
      throw new ConfigException(found.stream().distinct().toList());
    }
    byClass.putAll(
        all.stream()
            .collect(
                Collectors.groupingBy(one -> one.setting().field().getDeclaringClass().getName())));
    engine.reportFrom(problems -> problems.addAll(slipsIn(engine.snapshot())));
    lasting.forEach(engine::report);
    engine.logProblems();
  }

  /** A class that can't be loaded here is one that the app can't use either, and may never need. */
  private List<Fault> lastingWarnings(Engine engine) {
    List<Fault> warnings = new ArrayList<>(MistypedEnvironments.of(engine));
    app.unreadable()
        .forEach(fault -> warnings.add(Fault.warning(fault.place(), "", fault.message())));
    if (app.settings().isEmpty() && app.unreadable().isEmpty()) {
      warnings.add(
          Fault.doubt(
              "",
              "",
              "check=start has found no @Setting field on the class path; for a WAR or a plug-in, run `lamina check --app` on it"));
    }
    return warnings;
  }

  /** Closes the stand-ins of a class, whose fields now get bindings of their own. */
  public void classInitializes(Class<?> type) {
    Objects.requireNonNullElse(byClass.remove(type.getName()), List.<WaitingSetting>of())
        .forEach(Binding::close);
  }

  /**
   * Returns the mistyped keys. Each look at the problems asks, so they are kept until a file
   * changes.
   */
  private synchronized List<Fault> slipsIn(Snapshot snapshot) {
    if (!snapshot.layersOf(Layer.Kind.FILE).equals(slips.files)) {
      slips =
          new Slips(snapshot.layersOf(Layer.Kind.FILE), mistypedKeys.in(snapshot, GivenKeys.NONE));
    }
    return slips.faults;
  }
}
