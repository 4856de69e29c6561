package dev.lamina.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flag that makes an override expire. */
final class ForFlag {
  @CommandLine.Option(
      names = "--for",
      paramLabel = "DURATION",
      description = "Undo it after this long, such as 10m.")
  @Nullable String duration;
}
