package dev.lamina.cli;

import dev.lamina.cli.client.RunningJvm;
import dev.lamina.runtime.internal.keys.Key;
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
      mustApply.checkKey(jvm, key);
      boolean isFirstOverride = mustApply.isGiven && !isOverridden(jvm);
      String answer =
          duration != null
              ? jvm.call("Config", "setFor", key, text, duration)
              : jvm.call("Config", persist ? "persist" : "set", key, text);
      if (mustApply.isGiven && !MustApplyFlag.tellsOfLiveReader(answer)) {
        throw refusal(jvm, answer, isFirstOverride);
      }
      print(answer);
      return OK;
    }
  }

  private boolean isOverridden(RunningJvm jvm) throws IOException {
    return jvm.read("Config", "OverrideLines").stream()
        .anyMatch(line -> Key.of(line.split(" = ", 2)[0]).equals(Key.of(key.strip())));
  }

  /** A reader that follows a key may still not take a value, which shows only once it is given. */
  private IllegalArgumentException refusal(RunningJvm jvm, String answer, boolean isFirstOverride)
      throws IOException {
    String outcome = "it stays in place of the earlier override; set that again, or unset it";
    if (isFirstOverride) {
      String unused = jvm.call("Config", "unset", key);
      outcome = "the override was removed again";
    }
    return new IllegalArgumentException(
        "no reader has taken this value, and " + outcome + "\n" + answer);
  }
}
