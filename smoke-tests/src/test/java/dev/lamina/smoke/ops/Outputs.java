package dev.lamina.smoke.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;

/** Checks how a command ended. */
final class Outputs {
  private Outputs() {}

  /** Returns the stdout of a command that must have succeeded. */
  static String ok(Jvm command) {
    assertThat(command.exitCode()).as("%s", command).isZero();
    return command.stdout();
  }

  /** Returns the stderr of a command that must have ended with a status, and no stack trace. */
  static String failed(int status, Jvm command) {
    assertThat(command.exitCode()).as("%s", command).isEqualTo(status);
    assertThat(command.stderr()).doesNotContain("\tat ", "internal error");
    return command.stderr();
  }
}
