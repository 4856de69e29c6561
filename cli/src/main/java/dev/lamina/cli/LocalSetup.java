package dev.lamina.cli;

import dev.lamina.runtime.internal.check.App;
import dev.lamina.runtime.internal.engine.Setup;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.source.Resources;
import dev.lamina.runtime.internal.text.Log;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sets up an engine that reads each source once, from a command's flags and this process. */
final class LocalSetup {
  private LocalSetup() {}

  /**
   * Returns the setup.
   *
   * @param environment beats the flag, if it is given
   */
  static Setup of(
      Subcommand command,
      App app,
      List<String> appArguments,
      @Nullable String environment,
      Consumer<String> problems) {
    ProcessInfo own = command.invocation.process();
    ProcessInfo process = new ProcessInfo(own.variables(), own.properties(), appArguments);
    OptionsReader reader = AgentFlags.reader(command.spec).add(Option.WATCH.label(), "false", "");
    if (environment != null) {
      reader.add(Option.ENVIRONMENT.label(), environment, "command line");
    }
    Options options = reader.read(process.properties(), process.variables());
    Log log =
        new Log() {
          @Override
          public void warn(String line) {
            problems.accept(line);
          }

          @Override
          public void audit(String line) {
            command.warn(line);
          }

          @Override
          public void detail(String line) {
            if (options.isOn(Option.VERBOSE)) {
              command.warn(line);
            }
          }
        };
    return new Setup(options, process, Resources.of(app.classPath(), options.directory()), log)
        .appLoader(app.loader());
  }
}
