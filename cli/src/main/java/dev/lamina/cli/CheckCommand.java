package dev.lamina.cli;

import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.GivenKeys;
import dev.lamina.runtime.internal.check.App;
import dev.lamina.runtime.internal.check.MistypedEnvironments;
import dev.lamina.runtime.internal.check.SettingsCheck;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.source.Environments;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    name = "check",
    header = "Validate the configuration, for CI.",
    description = {
      "Prints all problems at once, and exits with 1 if any is an error; with --strict, warnings are. With --app, it binds every @Setting field, which runs the constructors of the app's option types but not the app."
    },
    footer = {
      "  lamina check",
      "  lamina check --app target/shop.jar --environment Production --strict",
      "  lamina check --app target/shop.jar --all-environments --given db:password"
    })
final class CheckCommand extends FilesCommand {

  @CommandLine.Option(
      names = "--all-environments",
      description = "Check each environment that has a file too.")
  boolean allEnvironments;

  @CommandLine.Option(
      names = "--given",
      paramLabel = "KEY",
      description =
          "A key or section that arrives only at deployment, or that is no typo. Repeat it for more.")
  final List<String> given = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    if (given.stream().anyMatch(String::isBlank)) {
      throw badUsage("--given needs a key, such as db:password");
    }
    try (App settings = app.open()) {
      List<Result> results =
          allEnvironments ? checkAll(settings) : List.of(check(settings, null, false));
      List<Fault> faults =
          results.stream().flatMap(result -> result.problems.stream()).distinct().toList();
      faults.stream().map(fault -> lineOf(fault, results)).distinct().forEach(this::warn);
      tell(
          allEnvironments
              ? Result.of(
                  results.stream().map(Result::environment).collect(Collectors.joining(",")),
                  results.get(0).keyCount,
                  settings,
                  faults,
                  results)
              : results.get(0),
          results.stream().map(this::summaryOf).collect(Collectors.joining("\n")));
      return Fault.anyError(faults)
          ? fail(
              Failure.Kind.INVALID,
              faults.stream()
                  .filter(one -> !one.isWarning())
                  .map(fault -> lineOf(fault, results))
                  .distinct()
                  .collect(Collectors.joining("\n")))
          : OK;
    }
  }

  private Engine start(App settings, @Nullable String environment) {
    return Engine.start(setup(settings, environment, printedBelow -> {}).tolerant());
  }

  /**
   * The app may well run in the default environment on its base file alone, so that is checked too.
   * But it may also never do so, and need the keys of the other files.
   */
  private List<Result> checkAll(App settings) {
    List<Result> results = new ArrayList<>();
    try (Engine usual = start(settings, null)) {
      Map<String, String> files = usual.filesByEnvironment();
      files.keySet().forEach(environment -> results.add(check(settings, environment, false)));
      Environments own = usual.environments();
      if (own.names().size() > 1 || !files.containsKey(own.last())) {
        results.add(check(settings, null, !own.isGiven() && !files.isEmpty()));
      }
    }
    return results;
  }

  private static Fault asDoubtIfNotSet(Fault fault, Snapshot snapshot) {
    Node node = snapshot.node(Key.of(fault.key()));
    return !fault.key().isEmpty() && (!node.exists() || node.unresolved() != null)
        ? Fault.doubt(fault.place(), fault.key(), fault.message())
        : fault;
  }

  private Result check(App settings, @Nullable String environment, boolean mayLackKeys) {
    GivenKeys atDeployment =
        new GivenKeys(given.stream().map(key -> Key.of(key.strip().replace("__", ":"))).toList());
    try (Engine engine = start(settings, environment)) {
      settings.declareSecrets(SecretKeys.of(engine.snapshot()));
      Set<Fault> found = new LinkedHashSet<>(engine.problemsAndNotes(atDeployment));
      found.addAll(MistypedEnvironments.of(engine));
      found.addAll(settings.unreadable());
      for (Fault fault :
          SettingsCheck.of(settings, engine.snapshot(), engine.isStrict(), atDeployment)) {
        found.add(mayLackKeys ? asDoubtIfNotSet(fault, engine.snapshot()) : fault);
      }
      Binder levels = new Binder(engine.isStrict(), List.of());
      invocation.agentKeysCheck().check(engine.snapshot(), levels);
      found.addAll(levels.faults());
      List<Fault> faults =
          engine.isStrict() ? Fault.asErrors(List.copyOf(found)) : List.copyOf(found);
      int keys = settings.listing().entries(engine.snapshot().root()).size();
      return Result.of(engine.environment(), keys, settings, faults, null);
    }
  }

  /** A problem is printed once, with its environments unless all have it. */
  private static String lineOf(Fault fault, List<Result> results) {
    List<String> names =
        results.stream()
            .filter(result -> result.problems.contains(fault))
            .map(Result::environment)
            .toList();
    return fault
        + (names.size() == results.size()
            ? ""
            : SafeText.line("  [in " + String.join(", ", names) + "]"));
  }

  private String summaryOf(Result result) {
    return result.environment
        + ": "
        + count(result.keyCount, "key")
        + (app.isGiven() ? ", " + count(result.fieldCount, "field") : "")
        + ", "
        + count(result.errors, "error")
        + ", "
        + count(result.warnings, "warning");
  }

  /** What {@code --json} prints. With {@code --all-environments}, it has one for each within it. */
  record Result(
      String environment,
      int keyCount,
      int fieldCount,
      long errors,
      long warnings,
      List<Fault> problems,
      @Nullable List<Result> environments) {
    static Result of(
        String environment, int keys, App app, List<Fault> faults, @Nullable List<Result> parts) {
      long warnings = faults.stream().filter(Fault::isWarning).count();
      return new Result(
          environment,
          keys,
          app.settings().size(),
          faults.size() - warnings,
          warnings,
          faults,
          parts);
    }
  }

  private static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
