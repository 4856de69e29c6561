package dev.lamina.cli;

import dev.lamina.cli.client.RunningJvm;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.state.OverrideFile;
import dev.lamina.runtime.internal.state.SavedOverride;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "unset",
    header = "Remove the overrides of a key.",
    description =
        "In a running JVM it removes both the runtime and the persisted one. While the app is down, --state removes the persisted one from its folder.",
    footer = {
      "  lamina unset db:pool:maxSize --pid 4711",
      "  lamina unset db:pool:maxSize --state /var/lib/shop"
    })
final class UnsetCommand extends JvmCommand {
  @Parameters(paramLabel = "KEY", description = "The key, in any spelling.")
  String key = "";

  @CommandLine.Option(
      names = "--state",
      paramLabel = "DIR",
      description = "The state folder of an app that is not running.")
  @Nullable Path state;

  @CommandLine.Mixin final MustApplyFlag mustApply = new MustApplyFlag();

  @Override
  public Integer call() throws IOException {
    if (state == null) {
      try (RunningJvm jvm = jvmFlags.connect(this)) {
        print(
            mustApply.change(jvm, () -> jvm.call("Config", "unset", key), "unset", key, "", null));
        return OK;
      }
    } else if (jvmFlags.isGiven()) {
      throw badUsage("--state is for an app that is down; give it or a running JVM, not both");
    }
    OverrideFile file = new OverrideFile(state, null);
    Key exact = Key.of(key.strip());
    // Without the key file a secret is only named in a warning, but it can still be removed.
    List<Fault> encrypted = new ArrayList<>();
    List<SavedOverride> plain = file.load(encrypted);
    if (Stream.concat(plain.stream().map(SavedOverride::key), encrypted.stream().map(Fault::key))
        .map(Key::of)
        .noneMatch(exact::equals)) {
      throw new IOException(SafeText.line(key + " is not persisted in " + file.name()));
    }
    file.update(List.of(), List.of(exact));
    print(List.of("Removed " + key + " from " + file.name()));
    return OK;
  }
}
