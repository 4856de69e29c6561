package dev.lamina.cli;

import picocli.CommandLine;

/** The flag that goes with any change. */
final class ReasonFlag {
  @CommandLine.Option(
      names = "--reason",
      paramLabel = "TEXT",
      description = "Why, for the history.")
  String text = "";
}
