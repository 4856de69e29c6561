package dev.lamina.cli;

import dev.lamina.runtime.internal.override.ChangeRequest;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "undo",
    header = "Take back a change in a running JVM.",
    description =
        "The earlier override returns as it was. For an edit of a file or store, the earlier values become overrides. An undo is a change too, so a second one takes the first back.",
    footer = {"  lamina undo --pid 4711", "  lamina undo 17 --dry-run --pid 4711"})
final class UndoCommand extends ChangeCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "NUMBER",
      description = "A change in `lamina history` (default: the last).")
  @Nullable Long number;

  @Override
  public Integer call() throws IOException {
    if (number != null && number < 1) {
      throw badUsage("the numbers of changes start at 1; `lamina history` gives them");
    }
    return change(ChangeRequest.undo(number == null ? 0 : number));
  }
}
