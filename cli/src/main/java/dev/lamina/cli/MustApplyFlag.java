package dev.lamina.cli;

import dev.lamina.cli.client.RunningJvm;
import dev.lamina.runtime.internal.readers.Verdict.Kind;
import java.io.IOException;
import picocli.CommandLine;

/** The flag that the commands which change a key share. */
final class MustApplyFlag {
  @CommandLine.Option(
      names = "--must-apply",
      description =
          "Change nothing, and exit with 1, unless a reader gets the change while the app runs.")
  boolean isGiven;

  /** If the flag is given, refuses a key that no reader follows. */
  void checkKey(RunningJvm jvm, String key) throws IOException {
    if (isGiven) {
      String unused = jvm.call("Config", "requireLiveReader", key);
    }
  }

  /** Says whether the answer to a change has a verdict by which it takes effect. */
  static boolean tellsOfLiveReader(String answer) {
    return answer
        .lines()
        .skip(1)
        .anyMatch(
            line -> line.startsWith(Kind.APPLIED + " ") || line.startsWith(Kind.NEXT_READ + " "));
  }
}
