package dev.lamina.cli;

import dev.lamina.cli.client.RunningJvm;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "set",
    header = "Override a key in a running JVM.",
    description =
        "When it returns, fields and log levels have changed. A value that the app can't bind is refused.",
    footer = {
      "  lamina set db:pool:maxSize 50 --for 10m --pid 4711",
      "  lamina set db:password --persist --pid 4711 < password.txt",
      "  lamina set greeting Hej --url shop-3:9010 --user ops"
    })
final class SetCommand extends JvmCommand {
  @Parameters(index = "0", paramLabel = "KEY", description = "The key, in any spelling.")
  String key = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "VALUE",
      description = "Leave it out to type it unseen, or to pipe it in.")
  @Nullable String value;

  @CommandLine.Mixin final ForFlag expiry = new ForFlag();

  @CommandLine.Option(
      names = "--persist",
      description = "Keep it across restarts. The JVM needs the state option.")
  boolean persist;

  @CommandLine.Mixin final MustApplyFlag mustApply = new MustApplyFlag();

  @Override
  public Integer call() throws IOException {
    String duration = expiry.duration;
    if (persist && duration != null) {
      throw badUsage("a persisted override never expires; give --for or --persist");
    }
    String text =
        value != null ? value : jvmFlags.isGiven() ? Terminal.readValue(key, invocation.in()) : "";
    try (RunningJvm jvm = jvmFlags.connect(this)) {
      String operation = duration != null ? "setFor" : persist ? "persist" : "set";
      String[] arguments =
          duration != null ? new String[] {key, text, duration} : new String[] {key, text};
      print(
          mustApply.change(
              jvm, () -> jvm.call("Config", operation, arguments), operation, key, text, duration));
      return OK;
    }
  }
}
