package dev.lamina.cli;

import picocli.CommandLine;

/** The flag that the commands which change a key share. */
final class MustApplyFlag {
  @CommandLine.Option(
      names = "--must-apply",
      description =
          "Change nothing, and exit with 1, unless a reader gets the change while the app runs.")
  boolean isGiven;
}
