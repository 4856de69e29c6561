package dev.lamina.cli.app;

import dev.lamina.runtime.internal.check.App;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.engine.Setup;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.source.Resources;
import dev.lamina.runtime.internal.text.DiscardingLog;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * The {@code appsettings.*} inside an app's jar, which any file that users write will lie above.
 */
final class PackagedFiles {
  private PackagedFiles() {}

  /** Loads just those, with the app's secrets declared. */
  static Snapshot of(App app) throws IOException {
    Path empty = Files.createTempDirectory("lamina-init");
    Options options =
        new OptionsReader()
            .add(Option.DIR.label(), empty.toString(), "")
            .add(Option.ENVIRONMENT.label(), "NoEnvironment", "")
            .add(Option.WATCH.label(), "false", "")
            .read(Map.of(), Map.of());
    try (Engine engine =
        Engine.start(
            new Setup(
                options,
                ProcessInfo.none(),
                Resources.of(app.classPath(), empty),
                new DiscardingLog()))) {
      app.declareSecrets(SecretKeys.of(engine.snapshot()));
      return engine.snapshot();
    } finally {
      Files.delete(empty);
    }
  }
}
