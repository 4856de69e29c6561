package dev.lamina.cli;

import dev.lamina.cli.app.App;
import dev.lamina.cli.app.SettingsCheck;
import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.text.Fault;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;

@Command(
    name = "check",
    header = "Validate the configuration, for CI.",
    description = {
      "Prints all problems at once, and exits with 1 if any is an error; with --strict, warnings are. With --app, it binds every @Setting field, which runs the constructors of the app's option types but not the app."
    },
    footer = {
      "  lamina check",
      "  lamina check --app target/shop.jar --environment Production --strict"
    })
final class CheckCommand extends FilesCommand {

  @Override
  public Integer call() throws IOException {
    try (App settings = app.open();
        Engine engine = Engine.start(setup(settings, null, printedBelow -> {}).tolerant())) {
      settings.declareSecrets(engine);
      Set<Fault> found = new LinkedHashSet<>(engine.problemsAndNotes());
      found.addAll(settings.unreadable());
      found.addAll(SettingsCheck.of(settings, engine));
      Binder levels = new Binder(engine.isStrict(), List.of());
      invocation.agentKeysCheck().check(engine.snapshot(), levels);
      found.addAll(levels.faults());
      List<Fault> faults =
          engine.isStrict() ? Fault.asErrors(List.copyOf(found)) : List.copyOf(found);
      faults.stream().map(Fault::toString).distinct().forEach(this::warn);

      long warnings = faults.stream().filter(Fault::isWarning).count();
      long errors = faults.size() - warnings;
      int keys = settings.listing().entries(engine.snapshot().root()).size();
      tell(
          new Result(
              engine.environment(), keys, settings.settings().size(), errors, warnings, faults),
          engine.environment()
              + ": "
              + count(keys, "key")
              + (app.isGiven() ? ", " + count(settings.settings().size(), "field") : "")
              + ", "
              + count(errors, "error")
              + ", "
              + count(warnings, "warning"));
      return errors == 0
          ? OK
          : fail(
              Failure.Kind.INVALID,
              faults.stream()
                  .filter(one -> !one.isWarning())
                  .map(Fault::toString)
                  .distinct()
                  .collect(Collectors.joining("\n")));
    }
  }

  /** What {@code --json} prints. */
  record Result(
      String environment,
      int keyCount,
      int fieldCount,
      long errors,
      long warnings,
      List<Fault> problems) {}

  private static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
