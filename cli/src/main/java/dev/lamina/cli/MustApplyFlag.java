package dev.lamina.cli;

import dev.lamina.cli.client.RunningJvm;
import dev.lamina.cli.client.UnknownOperation;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.readers.Verdict.Kind;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flag that the commands which change a key share. */
final class MustApplyFlag {
  @CommandLine.Option(
      names = "--must-apply",
      description =
          "Change nothing, and exit with 1, unless a reader gets the change while the app runs, and no listener fails.")
  boolean isGiven;

  /** A change as an agent makes it without the flag. */
  interface PlainChange {
    String make() throws IOException;
  }

  /**
   * Makes a change, and returns the answer. The arguments are those of the operation {@code
   * mustApply}.
   */
  String change(
      RunningJvm jvm,
      PlainChange plain,
      String operation,
      String key,
      String value,
      @Nullable String duration)
      throws IOException {
    if (!isGiven) {
      return plain.make();
    }
    try {
      return jvm.call(
          "Config", "mustApply", operation, key, value, duration == null ? "" : duration);
    } catch (UnknownOperation olderAgent) {
      return changeInOlderAgent(jvm, plain, key, operation.equals("unset"));
    }
  }

  /** Such an agent can't take a change back, but only remove an override. */
  private static String changeInOlderAgent(
      RunningJvm jvm, PlainChange plain, String key, boolean isUnset) throws IOException {
    String unused = jvm.call("Config", "requireLiveReader", key);
    boolean wasOverridden =
        jvm.read("Config", "OverrideLines").stream()
            .anyMatch(line -> Key.of(line.split(" = ", 2)[0]).equals(Key.of(key.strip())));
    String answer = plain.make();
    if (isUnset
        || answer
            .lines()
            .skip(1)
            .anyMatch(
                line ->
                    line.startsWith(Kind.APPLIED + " ") || line.startsWith(Kind.NEXT_READ + " "))) {
      return answer;
    }
    String outcome = "it stays in place of the earlier override; set that again, or unset it";
    if (!wasOverridden) {
      unused = jvm.call("Config", "unset", key);
      outcome = "the override was removed again";
    }
    throw new IllegalArgumentException(
        "no reader has taken this value, and " + outcome + "\n" + answer);
  }
}
